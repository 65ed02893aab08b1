import random
from collections import Counter
from types import SimpleNamespace

import pytest

from solver.check import Checker, check
from solver.solution import from_rows, to_rows
from tests.solver.random_problems import random_problem, random_solution
from tests.support.school import CLASHING, COSTLY, school, week
from timetable.grids import stored
from timetable.terms.documents import change_term, create_term
from timetable.terms.snapshots import Snapshot


def said(report):
    return Counter((violation.text.say(), violation.count, round(violation.cost, 6)) for violation in report.violations)


@pytest.mark.parametrize("seed", range(60))
def test_after_each_edit_the_kept_report_and_grids_are_those_of_a_fresh_reading(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, rules=8, offerings=7, new=True)
    data, draft = Snapshot(problem), SimpleNamespace(pk=seed, lessons=to_rows(problem, random_solution(rng, problem)))
    for _ in range(6):
        schedule = stored.kept_draft(draft, data).schedule
        fresh = type(schedule)(problem, from_rows(problem, draft.lessons))
        assert said(schedule.report) == said(check(problem, fresh.solution))
        assert [vars(block) for block in schedule.blocks] == [vars(block) for block in fresh.blocks]
        for owner in ((scope, name) for scope in ("groups", "teachers", "rooms") for name in fresh.names(scope)):
            assert list(map(vars, schedule.of(*owner))) == list(map(vars, fresh.of(*owner)))
        others = to_rows(problem, random_solution(rng, problem, 0.2))
        for number in rng.sample(range(len(others)), min(2, len(others))):
            draft.lessons[number] = others[number]


def test_a_draft_is_checked_in_full_only_when_the_terms_data_changes(db, monkeypatch):
    problem, checks, full_check = school(), [], Checker.check
    monkeypatch.setattr(Checker, "check", lambda *arguments: checks.append(1) or full_check(*arguments))
    draft = create_term(problem).timetables.create(name="Draft", lessons=to_rows(problem, week(problem, *COSTLY)))
    assert [stored.schedule_of(draft).report.score for _ in range(2)] == [(0, 7)] * 2
    draft.lessons = to_rows(problem, week(problem, *CLASHING))
    assert (stored.schedule_of(draft).report.score, len(checks)) == ((1, 0), 1)
    change_term(draft.term, school(rules=[{"kind": "max_days", "teachers": ["Bia"], "limit": 1, "weight": 2}]))
    assert (stored.schedule_of(draft).report.score, len(checks)) == ((1, 2), 2)
