import re
from html import unescape

import pytest

from solver.solution import to_rows
from tests.support.school import CLASHING, COSTLY, school, week
from timetable.models import Timetable
from timetable.terms.documents import create_term


@pytest.fixture
def show(cast):
    """`show(times, **changes)` stores a draft, and returns a function from a query to its page."""

    def show(times, **changes):
        problem = school(**changes)
        rows = to_rows(problem, week(problem, *times))
        draft = Timetable.objects.create(term=create_term(problem), name="Draft", lessons=rows)
        return lambda query="": cast.client("admin").get(draft.get_absolute_url() + query)

    return show


def sentences(response):
    return [(violation.kind, address) for violation, address in response.context["sentences"]]


def test_a_sentence_leads_to_its_cells(show):
    get = show(CLASHING)
    [(kind, address)] = sentences(get())
    page = get(address.removesuffix("#grids"))
    assert (kind, page.context["week"].name, page.text.count('class="lesson hard highlighted"')) == ("clash", "Ana", 2)


def test_a_rules_line_lists_only_its_own_breaches(show):
    get = show(((0, 0), None, *COSTLY[2:]))
    assert [kind for kind, _ in sentences(get())] == ["unplaced", "max_days"]
    assert [kind for kind, _ in sentences(get("?rule=0"))] == ["max_days"]


def test_the_page_opens_on_a_conflict(show):
    assert show(((0, 0), (0, 1), (1, 1), (0, 2), (0, 2)))("?by=teachers").context["week"].name == "Bia"


def test_the_master_sheet_has_a_row_a_class_and_can_be_searched(show):
    get = show(COSTLY)

    def rows(query):
        return get(query).context["board"].names

    assert rows("?by=master") == ["1A", "2A"]
    assert rows("?by=master&name=teachers&q=bi") == ["Bia"]
    assert rows("?by=master&lessons=3") == ["2A"]


def test_a_long_master_sheet_comes_in_parts(show, monkeypatch):
    for module in ("board", "views"):
        monkeypatch.setattr(f"timetable.grids.{module}.ROWS_ON_A_PAGE", 1)
    get = show(COSTLY)
    assert [get(f"?by=master&from={row}").context["board"].bands[0].weeks[0].name for row in (0, 1, 99)] == [
        "1A",
        "2A",
        "2A",
    ]


def test_a_mistyped_address_still_shows_a_grid(show):
    page = show(COSTLY)("?by=moons&name=Nobody&lessons=-²-99999999999999999999&rule=x&page=y")
    assert "This timetable has no “Nobody”. Showing 1A instead." in page.text


@pytest.mark.parametrize("query", ["?by=groups", "?by=teachers", "?by=rooms", "?by=master", "?by=master&name=teachers"])
def test_a_name_stays_text(show, query):
    name = '"><script>{x}'
    page = show(CLASHING, teacher=name)(query).text
    assert "<script>" not in page
    assert name in unescape(re.sub(r"<[^>]*>", "", page))


def test_a_name_with_a_line_break_can_be_chosen(show):
    assert show(COSTLY, teacher="Zé\nSilva")("?by=teachers&name=Zé%0D%0ASilva").context["week"].name == "Zé\nSilva"
