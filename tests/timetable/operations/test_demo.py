from importlib.resources import files

from tests.support.terms import example_problem
from timetable.accounts import permissions
from timetable.accounts.first_accounts import create_first_admin
from timetable.models import Term, User
from timetable.operations.demo import load_demo
from timetable.terms.documents import load_problem


def test_the_demo_loads_every_example_once_and_gives_each_role_something_to_do(db):
    accounts = dict(load_demo())
    assert load_demo() == []
    assert Term.objects.count() == len(list((files("timetable") / "examples").iterdir()))
    polivalente = example_problem("polivalente")
    assert load_problem(Term.objects.get(name=polivalente.name)) == polivalente
    coordinator, teacher = (User.objects.get(username=name) for name in accounts)
    term = Term.objects.latest("pk")
    assert [course.name for course in permissions.own_courses(coordinator, term)] == ["ADM"]
    assert permissions.own_teacher(teacher, term) == term.teachers.first()
    assert teacher.check_password(accounts["teacher"])


def test_only_an_install_without_an_administrator_gets_one(db):
    username, password = create_first_admin()
    assert User.objects.get(username=username).check_password(password)
    User.objects.update(username="maria")
    assert create_first_admin() is None
