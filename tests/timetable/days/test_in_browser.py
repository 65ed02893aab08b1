from playwright.sync_api import expect

from tests.timetable.reports.feeds import occurrences

PHONE = {"viewport": {"width": 360, "height": 700}, "locale": "pt-BR"}


def test_from_a_reported_absence_to_the_covering_teachers_page_and_feed(open_page, school, cast):
    ana = open_page(cast.teacher, **PHONE)
    ana.goto("/my-week/")
    ana.get_by_role("link", name="Informar ausência").click()
    ana.get_by_label("Primeiro dia").fill("2026-03-16")
    ana.get_by_label("Motivo").fill("Dentista")
    ana.get_by_role("button", name="Salvar").click()
    expect(ana.get_by_text("Sua ausência foi informada")).to_be_visible()

    desk = open_page(cast.coordinator, locale="pt-BR")
    desk.goto(f"/terms/{school.term.pk}/")
    desk.get_by_role("link", name="Ausências e substituições").click()
    desk.get_by_role("link", name="16 de março").click()
    expect(desk.locator("#absences")).to_contain_text("Dentista")
    desk.get_by_role("link", name="Resolver o dia").click()
    expect(desk.locator("[data-offer]")).to_contain_text("Leciona esta disciplina")
    desk.get_by_role("button", name="Aplicar a proposta").click()
    expect(desk.locator("#open")).to_contain_text("Nenhuma aula aguarda")

    dora = open_page(school.users["Dora"], **PHONE)
    dora.goto("/my-week/")
    expect(dora.locator("[data-day-notice]")).to_contain_text("no lugar de Ana")
    expect(dora.locator(".agenda-day", has_text="16 de março").locator(".agenda-item").first).to_contain_text(
        "Substituição"
    )
    assert "Dentista" not in dora.content()
    assert dora.evaluate("document.documentElement.scrollWidth") == 360
    dora.locator("#calendar button").click()
    fed = occurrences(dora.request.get(dora.locator("#calendar input[readonly]").input_value()).body())
    assert [summary[:10] for when, summary in fed if when.startswith("2026-03-16")] == ["Maths · 1A", "Maths · 1B"]


def test_two_teachers_swap_on_their_phones(open_page, school, cast):
    ana = open_page(cast.teacher, **PHONE)
    ana.goto("/my-week/")
    ana.locator(".agenda-day", has_text="16 de março").get_by_role("link").click()
    assert ana.evaluate("document.documentElement.scrollWidth") == 360
    ana.locator("[data-offer=swap]", has_text="17 de março").first.get_by_role("button", name="Propor").click()
    expect(ana.locator("#waiting")).to_contain_text("Aguardando Bia")
    bia = open_page(school.users["Bia"], **PHONE)
    bia.goto("/my-week/")
    bia.get_by_role("button", name="Aceitar").click()
    expect(bia.get_by_text("Agora falta a aprovação")).to_be_visible()
    desk = open_page(cast.coordinator, locale="pt-BR")
    desk.goto(f"/terms/{school.term.pk}/days/")
    desk.get_by_role("button", name="Aprovar").click()
    expect(desk.get_by_text("Feito.")).to_be_visible()
    assert school.read(16, "Bia")[0] == "0 Art Bia moved"
