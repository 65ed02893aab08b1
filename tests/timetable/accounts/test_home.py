import pytest
from django.template.loader import render_to_string
from django.urls import reverse


@pytest.mark.parametrize(
    ("role", "route"), [("admin", "term_list"), ("coordinator", "term_list"), ("teacher", "my_week")]
)
def test_each_role_lands_on_its_own_page(cast, role, route):
    assert cast.client(role).get("/").url == reverse(route)


def test_errors_are_worded_in_the_readers_language(cast):
    client = cast.client("teacher")
    assert "Esta página não existe" in client.get("/nowhere/", headers={"accept-language": "pt-BR"}).text
    assert "Your account may not do this" in client.get(reverse("run", args=[1])).text


def test_the_page_for_a_server_error_needs_no_database():
    assert "Something went wrong on the server" in render_to_string("500.html")
