from dataclasses import replace

import pytest
from django.urls import get_resolver, reverse

from tests.cast import ROLES
from tests.support.markup import Page
from tests.timetable.walk.expectations import ROUTES
from tests.timetable.walk.walking import ADMIN, ANYONE, status, undone, visit
from timetable.models import Role


def route_names(patterns, prefix=""):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            yield from route_names(
                pattern.url_patterns, prefix + (f"{pattern.namespace}:" if pattern.namespace else "")
            )
        else:
            yield prefix + (pattern.name or str(pattern.pattern))


def test_every_route_declares_who_may_use_it():
    assert {route.name for route in ROUTES} == set(route_names(get_resolver().url_patterns))


def turned_away(response, route, role):
    if role != "stranger":
        return response.status_code in (403, route.refusal)
    return response.status_code == 401 or response.get("Location", "").startswith(reverse("sign_in") + "?next=")


def fault(response, route, role, method):
    allowed = getattr(route, method)
    if response.writes and (method == "get" or role not in allowed):
        return f"wrote {response.writes[0]}"
    if role in allowed:
        served = response.status_code < 400 or (route.bearer and method != "get" and response.status_code == 422)
        return None if served and not turned_away(response, route, role) else "was not served"
    if turned_away(response, route, role) or (not allowed and response.status_code in (404, 405)):
        return None
    # A page that only reads may answer a POST as it does a GET.
    return None if not allowed and role in route.get and response.status_code < 400 else "was not refused"


@pytest.mark.parametrize("role", ROLES)
def test_each_role_is_served_where_it_may_be_and_changes_nothing_elsewhere(cast, keys, role):
    faults = []
    for route in ROUTES:
        for method in ("get", "post", "put") if route.bearer else ("get", "post"):
            if "coordinator" in role and not getattr(route, method):
                continue  # what nobody may do is tried by the roles above and below them
            response = visit(cast, keys, role, route, method)
            if cause := fault(response, route, role, method):
                faults.append(f"{method} {route.url(keys)} ({route.name}) {cause}: {status(response)}")
    assert not faults, "\n".join(faults)


ADMINISTRATORS_ALONE = {
    *("account_list", "account_new", "account_edit", "account_invite", "account_revoke", "invite_teachers"),
    *("mail_list", "change_log", "api_token_revoke", "term_new", "term_import", "term_delete"),
    *("publish", "roll_back", "public_link_switch"),
}


def test_a_whole_school_coordinator_does_all_but_manage_accounts_and_terms_and_publish(cast, keys):
    cast.other_coordinator.role, cast.other_coordinator.courses = Role.SCHOOL, []
    cast.other_coordinator.save()
    faults = []
    for route in ROUTES:
        for method in ("get", "post", "put"):
            if "admin" not in getattr(route, method) or "other_coordinator" in getattr(route, method):
                continue
            refused = route.name in ADMINISTRATORS_ALONE or (route.name, method) == ("api:terms", "post")
            expected = replace(route, **{method: ADMIN if refused else ANYONE})
            response = visit(cast, keys, "other_coordinator", route, method)
            if cause := fault(response, expected, "other_coordinator", method):
                faults.append(f"{method} {route.name} {cause}: {status(response)}")
    assert not faults, "\n".join(faults)


def test_a_record_is_not_found_under_another_term(cast, keys):
    nested = [route for route in ROUTES if route.args.startswith("term ") and route.args.split()[-1] in keys]
    elsewhere = keys | {"term": keys["other_term"]}
    answers = {(r.name, visit(cast, elsewhere, "admin", r, "get" if r.get else "post").status_code) for r in nested}
    assert answers == {(route.name, 404) for route in nested}


def test_no_route_takes_a_post_without_the_csrf_token(cast, keys):
    cast.client("admin").handler.enforce_csrf_checks = True
    for route in ROUTES:
        if route.post and not route.bearer:
            response = visit(cast, keys, "admin", route, "post")
            assert (response.status_code, response.writes) == (403, []), route.name
            assert "This form has expired" in Page(response).text


def test_a_session_does_not_open_the_api(cast, keys):
    client = cast.client("admin")
    for route in ROUTES:
        if route.bearer:
            with undone(client):
                method = "POST" if route.post else "GET" if route.get else "PUT"
                assert client.generic(method, route.url(keys)).status_code == 401
