from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from tests.timetable.exchange.spreadsheets.saving import SCHOOL
from timetable.models import Change
from timetable.terms.documents import change_term, create_term, load_problem

RAISE = {"docentes": "Docente;Carga máxima\nCecília;20\n<script>;1"}


@pytest.fixture
def term(cast):
    term = create_term(SCHOOL)
    cast.join(term)
    return term


def send(client, term, **texts):
    files = [SimpleUploadedFile(f"{name}.csv", text.encode("cp1252")) for name, text in texts.items()]
    return client.post(reverse("exchange", args=[term.pk]), {"sheets": files})


def confirm(client, term, preview):
    fields = {"upload": preview.context["upload"], "digest": preview.context["preview"].digest}
    return client.post(reverse("exchange", args=[term.pk]), fields)


def faults(response):
    return [fault.say() for fault in response.context["faults"]]


@pytest.mark.both_databases
def test_the_preview_writes_nothing_and_the_confirmation_imports_once(cast, term):
    client = cast.client("admin")
    preview = send(client, term, **RAISE)
    assert "&lt;script&gt;" in preview.text and "<del>12</del>" in preview.text
    assert load_problem(term) == SCHOOL
    assert confirm(client, term, preview).url == term.get_absolute_url()
    hours = {teacher.name: teacher.max_hours for teacher in load_problem(term).teachers}
    assert hours == {"Cecília": 20, "João": None, "Souza, Ana": None, "<script>": 1}
    assert ["12", "20"] in [detail[1:] for detail in Change.objects.get().details]
    assert "imported already" in faults(confirm(client, term, preview))[0]


def test_one_error_in_one_file_stores_nothing(cast, term):
    response = send(cast.client("admin"), term, **RAISE, turmas="Turma;Alunos\n2º A;muitos")
    assert faults(response) == [
        'File "turmas.csv", row 2, column B (Alunos): "muitos" is not a number from 0 to 1000000'
    ]
    assert faults(confirm(cast.client("admin"), term, response)) == faults(response)
    assert load_problem(term) == SCHOOL


@pytest.mark.parametrize("role", ["admin", "coordinator"])
def test_importing_the_export_changes_nothing(cast, example_term, role):
    term, client = example_term("iffar"), cast.client(role)
    export = client.get(reverse("term_download", args=[term.pk, "xlsx"]))
    response = client.post(
        reverse("exchange", args=[term.pk]), {"sheets": SimpleUploadedFile("a.xlsx", export.content)}
    )
    assert response.context["preview"].after == load_problem(term)
    assert "There is nothing to import" in response.text


def test_a_value_changed_since_the_preview_is_shown_again_and_other_changes_are_kept(cast, term):
    client = cast.client("admin")
    preview = send(client, term, **RAISE)

    def set_hours(name, hours):
        change_term(
            term,
            lambda problem: replace(
                problem, teachers=tuple(replace(t, max_hours=hours) if t.name == name else t for t in problem.teachers)
            ),
        )

    set_hours("Cecília", 15)
    again = confirm(client, term, preview)
    assert "<del>15</del>" in again.text and load_problem(term).teachers[0].max_hours == 15
    set_hours("João", 8)
    confirm(client, term, again)
    assert [teacher.max_hours for teacher in load_problem(term).teachers[:2]] == [20, 8]


def test_nobody_confirms_the_upload_of_another(cast, term):
    preview = send(cast.client("admin"), term, disponibilidade="Docente;Dia;Nível\nJoão;seg;x")
    assert "expired" in faults(confirm(cast.client("coordinator"), term, preview))[0]
    assert confirm(cast.client("teacher"), term, preview).status_code == 403
    assert load_problem(term) == SCHOOL


def test_a_coordinator_imports_their_own_course_and_teachers_availability(cast, term):
    client = cast.client("coordinator")
    preview = send(
        client,
        term,
        turmas="Turma;Curso\n2º A;Informática",
        ofertas="Turma;Disciplina;Aulas\n2º A;Física;2\n1º A;Matemática;4",
        currículo="Curso;Disciplina\nInformática;Física",
        disponibilidade="Docente;Turma;Dia;Nível\nJoão;2º A;seg;x",
    )
    confirm(client, term, preview)
    problem = load_problem(term)
    assert [len(offering.lessons) for offering in problem.offerings] == [4, 1, 2]
    assert problem.teachers[1].availability == problem.groups[2].availability == ("xxxxx", ".....", ".....")
    assert [teacher.name for teacher in term.teachers.exclude(answered_at=None)] == ["João"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("turmas", "Turma;Alunos\n1º B;20", 'row 2, column B (Alunos): "1º B" does not belong to one of your courses'),
        ("turmas", "Turma;Curso\n1º B;Informática", '"1º B" does not belong'),
        ("turmas", "Turma;Curso\n1º A;Edificações", '"1º A" does not belong'),
        ("turmas", "Turma;Subgrupos\n1º A;1º B", '"1º B" does not belong'),
        ("turmas", "Turma\n3º C", 'row 2: "3º C" does not belong'),
        ("ofertas", "Código;Turmas\nFIS;1º A", '"FIS" does not belong'),
        ("aulas", "Oferta;Aula;Sala\nFIS;1;101", 'row 2: "FIS" does not belong'),
        ("disponibilidade", "Turma;Dia;Nível\n1º B;seg;x", 'row 2: "1º B" does not belong'),
        ("disponibilidade", "Sala;Dia;Nível\n101;seg;x", "row 2: only an administrator"),
        ("currículo", "Curso;Disciplina\nEdificações;Física", 'row 2: "Edificações" does not belong'),
        ("docentes", "Docente;Prioridade\nJoão;9", "column B (Prioridade): only an administrator"),
        ("docentes", "Docente\nRui", "row 2: only an administrator"),
        ("regras", "Regra;Aplica-se a;Quem;Peso\nload;Docentes;todos;1", "row 2: only an administrator"),
        ("dias", "Dia\nQuinta", "row 2: only an administrator"),
        ("feriados", "Data\n21/04/2027", "row 2: only an administrator"),
    ],
)
def test_a_coordinator_is_refused_the_rest_row_by_row(cast, term, name, text, message):
    (found,) = faults(send(cast.client("coordinator"), term, **{name: text}))
    assert found.startswith(f'File "{name}.csv", row 2') and message in found


def test_a_course_taken_away_after_the_preview_stops_the_import(cast, term):
    client = cast.client("coordinator")
    preview = send(client, term, turmas="Turma;Alunos\n1º A;20")
    cast.coordinator.courses = []
    cast.coordinator.save()
    assert "does not belong" in faults(confirm(client, term, preview))[0]


def test_in_the_browser_from_template_to_import_and_the_api_reference(open_page, cast, term, tmp_path):
    from openpyxl import load_workbook

    page = open_page(cast.admin, locale="pt-BR")
    page.goto(reverse("exchange", args=[term.pk]))
    with page.expect_download() as download:
        page.get_by_role("link", name="Baixar o modelo").click()
    download.value.save_as(file := tmp_path / download.value.suggested_filename)
    workbook = load_workbook(file)
    workbook["Salas"].append(["Auditório", None, 120])
    workbook.save(file)
    page.get_by_label("Planilhas a importar").set_input_files(file)
    page.get_by_role("button", name="Ver a prévia").click()
    expect(page.get_by_role("row", name="Auditório novo")).to_contain_text("120")
    page.get_by_role("button", name="Confirmar a importação").click()
    expect(page.locator("#messages")).to_contain_text("Acrescentados: 1")
    assert term.rooms.get(name="Auditório").capacity == 120

    origin, asked = page.url.split("/terms/")[0], []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(reverse("api:openapi-view"))
    expect(page.locator(".opblock").first).to_contain_text("/api/v1/terms")
    assert [url for url in asked if not url.startswith((origin, "data:"))] == []


def test_a_long_title_does_not_push_the_previewed_sheet_off_the_screen(open_page, cast, term, tmp_path):
    title = "ESCOLA ESTADUAL INVENTADA DE ENSINO FUNDAMENTAL E MÉDIO - DISTRIBUIÇÃO DE AULAS DO ANO LETIVO DE 2027"
    rows = "Professor;Disciplina;Turma;Aulas;Turno;Sala\nIolanda;Arte;6A;2;;Sala 1\nBreno;Física;6B;2;;Sala 2"
    (file := tmp_path / "aulas.csv").write_text(f"{title};;;;;\n{rows}\nTotal;;;4;;", encoding="utf-8")
    page = open_page(cast.admin, locale="pt-BR", viewport={"width": 1366, "height": 768})
    page.goto(reverse("exchange", args=[term.pk]))
    page.get_by_label("Planilhas a importar").set_input_files(file)
    page.get_by_role("button", name="Ver a prévia").click()
    expect(page.locator(".sheet-title")).to_have_attribute("colspan", "6")
    page.locator(".own-sheet").evaluate("sheet => sheet.closest('details').open = true")
    page.locator(".own-sheet").scroll_into_view_if_needed()
    assert page.locator(".own-sheet").evaluate("sheet => sheet.offsetWidth <= sheet.parentElement.clientWidth + 1")
