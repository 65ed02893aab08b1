import random
from dataclasses import replace

import pytest
from django.urls import reverse

from solver.messages import Text
from solver.problem import Lesson, Offering, Rule
from solver.rules import CATALOGUE, Kind, Param
from solver.rules.effect import why_no_effect
from tests.solver.random_problems import random_problem
from tests.support.markup import Page, resubmit
from tests.timetable.availability.test_availability import SCHOOL
from timetable.models import Change
from timetable.rules.examples import EXAMPLES
from timetable.terms.documents import create_term, load_problem

GAPS = Rule("max_gaps_per_day", "teachers", ("Beto", "Ana"), 10, {"limit": 1})


def new_url(term, kind):
    return f"{reverse('rule_new', args=[term.pk])}?kind={kind}"


def edit_url(row):
    return reverse("rule_edit", args=[row.term_id, row.pk])


def sensible(problem):
    """The empty form offers no length beyond a day, and no maximum under the minimum, and refuses a rule
    that has no effect.
    """
    (rule,) = problem.rules
    least = rule.params.get("minimum", 0)
    if why_no_effect(problem, rule):
        return False
    return max(rule.lengths or [0]) <= len(problem.periods) and least <= rule.params.get("limit", least)


def meaning(rule):
    return replace(rule, params=CATALOGUE[rule.kind].values(rule))


# Kinds whose parameters have the same types have the same form.
SHAPES = {tuple((param.type, param.required) for param in kind.params): name for name, kind in CATALOGUE.items()}


@pytest.mark.parametrize("kind", SHAPES.values())
def test_a_rules_form_holds_all_of_it(cast, kind):
    """Saved untouched it is the same rule; the same values, sent to the empty form, make one that scores the same."""
    rng = random.Random(kind)
    problem = next(filter(sensible, (random_problem(rng, kinds=[kind], rules=1, new=()) for _ in range(50))))
    (rule,) = problem.rules
    term, admin = create_term(problem), cast.client("admin")
    url = edit_url(term.rules.get())
    data = Page(admin.get(url)).form("revision")
    assert admin.post(url, data).status_code == 302
    assert load_problem(term) == problem
    assert not Change.objects.exists()
    response = admin.post(new_url(term, kind), data)
    assert response.status_code == 302, response.context["form"].errors
    assert unordered(meaning(load_problem(term).rules[1])) == unordered(meaning(rule))


def unordered(rule):
    """Ticks and painted times come back in the week's order, and none ticked is the same as none given."""
    sets = {param.name for param in CATALOGUE[rule.kind].params if param.type in ("periods", "days", "times")}
    params = {name: sorted(value or ()) if name in sets else value for name, value in rule.params.items()}
    return replace(rule, params=params, lengths=sorted(rule.lengths or ()))


def test_editing_one_field_leaves_the_others_as_they_were_imported(cast):
    params = {"limit": 1, "days": (2, 0), "periods": ()}
    odd = Rule(
        "max_days", "lessons", (("art", 0),), 0.000125, params, ("gone",), (9,), (), active=False, note=" two\nlines "
    )
    term = create_term(replace(SCHOOL, rules=(odd,)))
    resubmit(cast.client("admin"), edit_url(term.rules.get()), param_limit=2)
    assert load_problem(term).rules == (replace(odd, params=params | {"limit": 2}),)
    assert Change.objects.get().details == [[{"en": "Days", "pt": "Dias"}, "1", "2"]]


def test_a_new_kind_needs_only_its_entry_in_the_catalogue(cast, monkeypatch):
    words = Text("Rest on {limit} mornings", "Descansar em {limit} manhãs")
    params = (Param("limit", "number", words, required=True), Param("days", "days", words))
    monkeypatch.setitem(CATALOGUE, "rest", Kind("rest", words, words, words, lambda view, params: (), params))
    term, admin = create_term(SCHOOL), cast.client("admin")
    assert "Rest on N mornings" in Page(admin.get(reverse("rule_new", args=[term.pk]))).text
    resubmit(admin, new_url(term, "rest"), param_limit=2, param_days=[2], strength="must")
    assert load_problem(term).rules == (Rule("rest", "teachers", "all", "hard", {"limit": 2, "days": (2,)}),)


def test_a_rule_moves_to_another_scope(cast):
    term = create_term(replace(SCHOOL, rules=(GAPS,)))
    resubmit(
        cast.client("admin"), edit_url(term.rules.get()), scope="lessons", targets="0:art", strength="100", active=[]
    )
    assert load_problem(term).rules == (
        replace(GAPS, scope="lessons", targets=(("art", 0),), weight=100, active=False),
    )


@pytest.mark.parametrize(
    ("kind", "changes", "field"),
    [
        ("max_run", {}, "param_limit"),
        ("max_run", {"param_limit": -1}, "param_limit"),
        ("no_lone_lesson", {"everyone": []}, "targets"),
        ("no_lone_lesson", {"everyone": [], "scope": "groups", "targets": "Ana"}, "targets"),
        ("no_lone_lesson", {"scope": "rooms"}, "scope"),
        ("no_lone_lesson", {"strength": "other"}, "weight"),
        ("max_days", {"param_limit": 1, "scope": "rooms", "subjects": "A"}, "subjects"),
        ("avoid_periods", {}, "param_periods"),
        ("avoid_periods", {"param_times": "#./.."}, "param_times"),
        ("spread", {"param_minimum": 2, "param_limit": 1}, "param_limit"),
        ("spread", {"param_bounds": "0-1, 1-2"}, "param_bounds"),
        ("spread", {"param_bounds": "few"}, "param_bounds"),
        ("time_preference", {"param_costs_1": ""}, "param_costs"),
        ("keep_previous", {"param_costs_1": ""}, "param_costs"),
        *(("spread", {"param_windows": text}, "param_windows") for text in ("[[]]", "[[[3, 0]]]", "7", "[" * 9999)),
    ],
)
def test_bad_input_is_shown_at_its_field(cast, kind, changes, field):
    term = create_term(SCHOOL)
    response = resubmit(cast.client("admin"), new_url(term, kind), **changes)
    assert list(response.context["form"].errors) == [field]
    assert not term.rules.exists()


@pytest.fixture
def crowded(db):
    rules = (*[GAPS] * 1200, Rule("max_run", "groups", "all", "hard", {"limit": 1}, note="Fôlego"))
    return create_term(replace(SCHOOL, rules=rules))


def test_thousands_of_rules_are_paged_filtered_and_searched(cast, crowded, django_assert_max_num_queries):
    client, url = cast.client("coordinator"), reverse("rule_list", args=[crowded.pk])
    load_problem(crowded)
    with django_assert_max_num_queries(9):
        assert "1–50 of 1201" in Page(client.get(url)).text
    for query in ({"kind": "max_run"}, {"state": "must"}, {"q": "folego"}, {"q": "every class"}):
        response = client.get(url, query)
        assert response.context["page"].paginator.count == 1
        assert " in a rowFôlego Every class Must" in Page(response).text


def test_all_that_a_search_finds_change_at_once(cast, crowded):
    admin, url = cast.client("admin"), reverse("rule_many", args=[crowded.pk]) + "?q=beto"
    admin.post(url, {"action": "off", "all": 1199})
    assert not crowded.rules.filter(active=False).exists()
    admin.post(url, {"action": "off", "all": 1200})
    assert [rule.kind for rule in crowded.rules.filter(active=True)] == ["max_run"]


def test_a_rule_changed_since_it_was_seen_is_not_deleted(cast):
    term = create_term(replace(SCHOOL, rules=(GAPS,)))
    admin, url, many = cast.client("admin"), edit_url(term.rules.get()), reverse("rule_many", args=[term.pk])
    seen = Page(admin.get(url)).form("rules")
    resubmit(admin, url, note="Mine")
    assert "Nothing was done" in Page(admin.post(many, seen | {"action": "delete"}, follow=True)).text
    admin.post(many, Page(admin.get(url)).form("rules") | {"action": "delete"})
    assert not term.rules.exists()
    assert Change.objects.first().details[0][0]["en"] == "Beto and Ana: At most 1 gap a day"


ELECTIVES = replace(SCHOOL, offerings=tuple(Offering(code, "A", (Lesson(1),)) for code in "xyz"))


def test_a_rule_that_relates_sheets_relates_the_chosen_ones_unless_told_otherwise(cast):
    term, admin = create_term(ELECTIVES), cast.client("admin")
    answers = {"targets": list("xyz"), "strength": "must"}
    refused = Page(resubmit(admin, new_url(term, "same_times"), related=[], **answers)).text
    assert "this rule would have no effect. It looks at each one chosen separately" in refused
    resubmit(admin, new_url(term, "same_times"), **answers)
    assert load_problem(term).rules == (Rule("same_times", "offerings", tuple("xyz"), "hard", together=True),)


def test_a_stored_rule_with_no_effect_is_flagged_and_can_be_switched_off(cast):
    term = create_term(replace(ELECTIVES, rules=(Rule("same_times", "offerings", tuple("xyz"), "hard"),)))
    admin, url, listed = cast.client("admin"), edit_url(term.rules.get()), reverse("rule_list", args=[term.pk])
    assert "No effect It looks at each one" in Page(admin.get(listed)).text
    assert "would have no effect" in Page(resubmit(admin, url, strength="10")).text
    resubmit(admin, url, active=[])
    assert "No effect" not in Page(admin.get(listed)).text


def test_the_sheets_own_rules_are_listed_only_when_asked_for(cast):
    own = Rule("max_periods_per_day", "offerings", ("art",), "hard", {"limit": 1})
    term, admin = create_term(replace(SCHOOL, rules=(GAPS, own))), cast.client("admin")
    response = admin.get(reverse("rule_list", args=[term.pk]))
    assert [row["rule"] for row in response.context["rows"]] == [GAPS]
    assert "1 more rule belongs to an offer sheet" in Page(response).text
    admin.post(reverse("rule_many", args=[term.pk]), {"action": "delete", "all": 1})
    rows = admin.get(reverse("rule_list", args=[term.pk]), {"state": "sheets"}).context["rows"]
    assert [row["rule"] for row in rows] == [own]


def test_every_kind_has_an_example():
    assert EXAMPLES.keys() == CATALOGUE.keys()


@pytest.mark.parametrize(
    ("word", "kind"), [("folga", "max_days"), ("dobradinhas", "min_doubles"), ("janela", "max_gaps_per_day")]
)
def test_a_schools_words_find_a_kind_and_its_rules(cast, word, kind):
    term = create_term(replace(SCHOOL, rules=(Rule(kind, "teachers", "all", 1, {"limit": 1}),)))
    admin, asked = cast.client("admin"), {"data": {"q": word}, "headers": {"accept-language": "pt-br"}}
    assert f'href="?kind={kind}"' in admin.get(reverse("rule_new", args=[term.pk]), **asked).text
    assert len(admin.get(reverse("rule_list", args=[term.pk]), **asked).context["rows"]) == 1
