"""The preview: correcting what Quadro guessed, answering its questions, and what comes of a timetable in the file."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from solver.check import check
from tests.solver.formats.asc import files as asc
from tests.timetable.exchange.spreadsheets.layouts.drawn import TERM, loads
from tests.timetable.exchange.test_samples import sample
from tests.timetable.walk.test_accessibility import RUN_AXE
from timetable.models import ImportAnswer, Term
from timetable.terms.documents import create_term, load_problem
from timetable.terms.timetables import read_version

UNCLEAR = "Turma;Disciplina;Professor;Aulas;Apoio\n6A;Arte;Tales;2;Nara\n6A;Física;Breno;3;Iolanda"
LOAD_LIST = """Distribuição de aulas 2027
Turma;Componente;Prof.;CH;Apoio
6A;Matemática;Iolanda;5;Nara
;Geografia;Prof. Caio Nunes;3;
;Arte;Tales;2,5;Breno
6B;Matemática;iolanda;5;
;Geografia;Caio N.;3;
;Inglês;A definir;2;
Total;;;20,5;"""
CLASHING = "Turma;Disciplina;Professor;Dia;Aula\n6A;Arte;Tales;seg;1\n6B;Arte;Tales;seg;1\n6B;Arte;Tales;seg;3"


@pytest.fixture
def client(cast):
    return cast.client("admin")


def url_of(term):
    return reverse("exchange", args=[term.pk]) if term else reverse("term_import")


def paste(client, term, text):
    return client.post(url_of(term), {"pasted": text.replace(";", "\t")})


def answer(client, term, preview, answers=None, **fields):
    """`answers` has a part of each question, with the value to choose."""
    decisions = preview.context["preview"].review.decisions.values()
    chosen = {f"answer-{d.key}": d.chosen for d in decisions if d.source == "answer"}
    for words, value in (answers or {}).items():
        (decision,) = [decision for decision in decisions if words in decision.question.say()]
        chosen[f"answer-{decision.key}"] = value
    hidden = {"upload": preview.context["upload"], "digest": preview.context["preview"].digest, "review": 1}
    return client.post(url_of(term), hidden | chosen | fields)


def test_a_question_stops_the_import_until_it_is_answered_and_is_not_asked_next_term(client):
    term = create_term(TERM)
    preview = paste(client, term, UNCLEAR)
    assert [decision.question.say() for decision in preview.context["questions"]] == ['What is in the column "Apoio"?']
    assert "<td>Nara</td>" in preview.text
    answer(client, term, preview, confirm="")
    preview = answer(client, term, preview, {"Apoio": "teacher"})
    assert (load_problem(term), ImportAnswer.objects.count()) == (TERM, 0)
    answer(client, term, preview, confirm="")
    assert loads(load_problem(term)) == ["6A Arte Tales+Nara 2", "6A Física Breno+Iolanda 3"]

    preview = paste(client, create_term(TERM), UNCLEAR.replace("6A", "7A"))
    assert loads(preview.context["preview"].after) == ["7A Arte Tales+Nara 2", "7A Física Breno+Iolanda 3"]
    assert "As in an earlier import" in preview.text


def test_a_column_of_quadros_own_table_can_be_corrected_after_it_gave_errors(client):
    term = create_term(TERM)
    preview = paste(client, term, "Turma;Disciplina;Aulas;Ativa\n6A;Arte;2;talvez")
    assert "talvez" in preview.context["faults"][0].say()
    preview = answer(client, term, preview, {"Ativa": "note"})
    assert preview.context["preview"].after.offerings[0].note == "talvez"


def test_an_answer_that_the_preview_did_not_show_is_not_imported(client):
    term = create_term(TERM)
    answer(client, term, paste(client, term, CLASHING), {"What becomes of them": "fixed"}, confirm="")
    assert load_problem(term) == TERM


def test_a_timetable_becomes_a_draft_that_shows_its_conflicts(client):
    term = create_term(TERM)
    response = answer(client, term, paste(client, term, CLASHING), confirm="")
    draft = term.timetables.get()
    assert (response.url, draft.name) == (draft.get_absolute_url(), "Imported from pasted cells.tsv")
    assert [violation.resource for violation in check(*read_version(draft)).violations] == [("teachers", "Tales")]


def test_a_new_term_from_a_timetable_has_its_bells_the_usual_rules_and_the_draft(client):
    path = sample("08")
    preview = client.post(url_of(None), {"file": SimpleUploadedFile(path.name, path.read_bytes())})
    answer(client, None, preview, confirm="", name="2027")
    term = Term.objects.get(name="2027")
    problem, solution = read_version(term.timetables.get())
    assert [period.start for period in problem.periods] == ["07:30", "08:20", "09:10", "10:20"]
    assert "max_gaps_per_week" in {rule.kind for rule in problem.rules}
    assert None not in solution.placements and check(problem, solution).hard == 0


def test_the_timetable_in_an_asc_file_becomes_a_draft(client):
    preview = client.post(url_of(None), {"file": SimpleUploadedFile("a.xml", asc.SCHOOL.encode("cp1252"))})
    answer(client, None, preview, confirm="")
    problem, solution = read_version(Term.objects.get().timetables.get())
    expected = [entry.lesson.previous and entry.lesson.previous.at for entry in problem.index.lessons]
    assert [place and (place.day, place.period) for place in solution.placements] == expected and any(expected)


def test_nothing_sent(client):
    assert "Choose a file, or paste some cells." in client.post(url_of(create_term(TERM)), {"pasted": " "}).text


def test_in_the_browser_from_an_empty_install_and_one_load_list_to_a_timetable(open_page, worker, cast):
    page = open_page(cast.admin, locale="pt-BR")
    page.goto("/")
    page.locator(f'a[href="{url_of(None)}"]').first.click()
    page.get_by_label("Ou cole células").fill(LOAD_LIST.replace(";", "\t"))
    page.get_by_role("button", name="Ver a prévia").click()

    expect(page.get_by_role("button", name="Confirmar a importação")).to_be_disabled()
    expect(page.locator(".own-sheet")).to_contain_text("Prof. Caio Nunes")
    page.get_by_label('O que há na coluna "Apoio"?').select_option(label="Não ler")
    expect(page.get_by_label('Quem ou o que é "Caio N."?').locator(":checked")).to_have_text('O mesmo que "Caio Nunes"')
    page.evaluate(AXE_SCRIPT)
    assert [found["help"] for found in page.evaluate(RUN_AXE) if found["impact"] in ("serious", "critical")] == []
    page.get_by_label("Nome do novo período letivo").fill("2027")
    page.get_by_role("button", name="Confirmar a importação").click()

    page.locator(".term-menu").get_by_role("link", name="Gerar", exact=True).click()
    page.get_by_label("Tempo de busca").fill("2")
    page.get_by_role("button", name="Gerar", exact=True).click()
    expect(page.locator("#outcome")).to_contain_text("Sem conflitos", timeout=240_000)  # allows for a first compilation
    problem, solution = read_version(Term.objects.get(name="2027").timetables.get())
    assert loads(problem) == [
        *("6A Arte Tales 3", "6A Geografia Caio Nunes 3", "6A Matemática Iolanda 5"),
        *("6B Geografia Caio Nunes 3", "6B Inglês 2", "6B Matemática Iolanda 5"),
    ]
    assert None not in solution.placements and check(problem, solution).hard == 0
