from django.contrib.auth import get_user
from django.urls import reverse

from tests.cast import PASSWORD
from tests.support.markup import Page, resubmit
from tests.support.processes import free_port
from timetable.accounts.forms.accounts import ROLES_EXPLAINED
from timetable.models import Change, Course, Invitation, Role, Term, User


def links(response):
    return [attributes["value"] for _, attributes in Page(response).tags if "data-link" in attributes]


def edit(cast, user, **changes):
    return resubmit(cast.client("admin"), reverse("account_edit", args=[user.pk]), **changes)


def invite(cast, **fields):
    return cast.client("admin").post(reverse("account_new"), {"name": "Cecília de Souza", "role": "teacher"} | fields)


def test_a_new_account_gets_a_link_to_copy(cast, example_term, client, mailoutbox):
    Course.objects.create(term=example_term(), name="100%\nInformatics")
    response = invite(cast, role="coordinator", courses=["100%25%0AInformatics"], teacher_name="Cecília")
    user = User.objects.get(username="cecilia.souza")
    assert (user.role, user.courses, user.teacher_name) == (Role.COORDINATOR, ["100%\nInformatics"], "Cecília")
    assert user.is_active
    assert not user.has_usable_password()
    assert client.get(links(response)[0]).context["account"] == user
    assert "no-store" in response["Cache-Control"]
    assert mailoutbox == []


def test_with_mail_the_link_is_sent(cast, settings, mailoutbox, send_mail):
    settings.MAIL_CONFIGURED = True
    response = invite(cast, email="cecilia@example.org")
    assert "Being e-mailed to cecilia@example.org" in Page(response).text
    assert mailoutbox == []
    (message,) = send_mail()
    assert message.to == ["cecilia@example.org"]
    assert links(response)[0] in message.body


def test_when_mail_fails_the_list_says_so_and_the_link_can_still_be_copied(cast, settings, send_mail, client):
    settings.MAIL_CONFIGURED, settings.EMAIL_BACKEND = True, "timetable.accounts.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    response = invite(cast, email="cecilia@example.org")
    send_mail()
    assert "Not e-mailed" in Page(cast.client("admin").get(reverse("account_list"))).text
    assert "Choose a password" in Page(client.get(links(response)[0])).text


def test_a_user_name_or_a_teacher_is_not_given_twice(cast, example_term):
    cast.join(example_term())
    text = Page(invite(cast, username="ADMIN", teacher_name="Adriana")).text
    assert "This user name is taken." in text
    assert "This teacher already has the account teacher." in text
    assert User.objects.count() == 4


def test_a_terms_teachers_are_invited_together_and_once(cast, example_term):
    term = example_term()
    cast.join(term)
    url, admin = reverse("invite_teachers", args=[term.pk]), cast.client("admin")
    data = Page(admin.get(url)).form("teachers")
    assert len(set(links(admin.post(url, data)))) == 7
    assert links(admin.post(url, data)) == []
    names = User.objects.filter(role=Role.TEACHER).values_list("teacher_name", flat=True)
    assert sorted(names) == sorted(teacher.name for teacher in term.teachers.all())


def test_an_administrator_cannot_demote_or_shut_out_themselves(cast):
    edit(cast, cast.admin, role="teacher", is_active=[], name="Alice")
    admin = User.objects.get(pk=cast.admin.pk)
    assert (admin.name, admin.role, admin.is_active) == ("Alice", Role.ADMIN, True)


def test_shutting_out_ends_the_session_and_the_link(cast):
    session = cast.client("teacher")
    cast.client("admin").post(reverse("account_invite", args=[cast.teacher.pk]))
    assert Invitation.objects.count() == 1
    edit(cast, cast.teacher, is_active=[])
    assert not get_user(session).is_authenticated
    assert Invitation.objects.count() == 0


def test_signing_in_does_not_make_an_open_form_stale(cast, client):
    url = reverse("account_edit", args=[cast.teacher.pk])
    data = Page(cast.client("admin").get(url)).form("revision")
    client.post(reverse("sign_in"), {"username": "teacher", "password": PASSWORD})
    cast.client("admin").post(url, data | {"name": "Tereza"})
    assert User.objects.get(username="teacher").name == "Tereza"


def test_the_list_is_searched_without_accents(cast):
    invite(cast)
    response = cast.client("admin").get(reverse("account_list"), {"q": "souza CECILIA"})
    assert [user.username for user in response.context["page"]] == ["cecilia.souza"]
    assert "Link not used yet" in Page(response).text


def test_each_role_is_explained_where_it_is_chosen_and_the_log_keeps_its_name(cast):
    text = Page(cast.client("admin").get(reverse("account_new"))).text
    assert all(str(ROLES_EXPLAINED[role]) in text for role in Role)
    edit(cast, cast.coordinator, role="school")
    _, before, after = Change.objects.filter(table="user").first().details[0]
    assert (before["en"], after["pt"]) == ("Course coordinator", "Coordenação geral")


def test_a_course_coordinator_without_a_course_is_pointed_out(cast):
    assert "coordinates no course" not in Page(invite(cast, role="school")).text
    assert "Rui coordinates no course" in Page(invite(cast, name="Rui", role="coordinator")).text
    assert "No course" in Page(cast.client("admin").get(reverse("account_list"), {"q": "Rui"})).text


def test_inviting_teachers_opens_the_collection_unless_told_not_to(cast, example_term):
    term = example_term()
    first, second = term.teachers.values_list("pk", flat=True)[:2]
    url = reverse("invite_teachers", args=[term.pk])
    response = cast.client("admin").post(url, {"teachers": [first], "keep_closed": "on"})
    assert "The collection is closed" in Page(response).text
    assert not Term.objects.get(pk=term.pk).collection_open
    assert "The collection is open" in Page(cast.client("admin").post(url, {"teachers": [second]})).text
    assert Term.objects.get(pk=term.pk).collection_open
