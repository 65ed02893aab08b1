import pytest
from django.test import Client

from tests.support.markup import Page
from tests.timetable.days.school import march
from timetable.accounts.api_tokens import issue_token
from timetable.days.absences import withdraw_absence
from timetable.models import Feed, Mail, PublicLink, School


def api(school, when):
    token = issue_token(school.cast.admin, "test")
    return Client().get(f"/api/v1/terms/{school.term.pk}/days/{when}", headers={"Authorization": f"Bearer {token}"})


def test_only_coordinators_read_why_someone_is_absent(school, settings):
    settings.MAIL_CONFIGURED = True
    school.absent("Ana", 10, by="Ana", reason="Dentist")
    school.choose(10, "1A", 0, "cover", "Dora")
    days, link = f"/terms/{school.term.pk}/days/", PublicLink.objects.create(term=school.term).get_absolute_url()
    feed = Feed.objects.create(term=school.term, teacher_id=school.owner("Dora").key).get_absolute_url()
    group = school.owner("1A").key
    pages = ["/my-week/", f"{days}mine/", f"{days}changes/", f"{days}statement/", f"{link}changes/", f"{link}{group}/"]
    read = [school.client(who).get(url).text for who in ("Ana", "Dora") for url in (*pages, feed, f"{link}{group}.ics")]
    read += [api(school, march(10)).text, *Mail.objects.values_list("body", flat=True)]
    assert all("Maths" in text or "will be absent" in text for text in read)
    assert not any("Dentist" in text for text in read)
    assert "Dentist" in school.client("coordinator").get(days).text


def test_the_corridor_page_lists_the_days_changes_and_refreshes(school):
    school.absent("Bia", 10)
    school.choose(10, "1A", 1, "forward", "Caio")
    response = Client().get(f"{PublicLink.objects.create(term=school.term).get_absolute_url()}changes/")
    text = " ".join(Page(response).text.split())
    assert "1A 07:50–08:40 Art Cancelled 1A 07:50–08:40 History New time · Caio · Room 1A" in text
    assert "1B 08:40–09:30 Art Waiting for cover" in text
    assert response["Refresh"] == "60"


def test_a_room_that_is_booked_is_no_longer_free(school):
    url, client = f"/terms/{school.term.pk}/days/free/?date=2026-03-16&first=0&last=1", school.client("coordinator")
    school.absent("Dora", 16, periods=[2])
    found = client.get(url.replace("first=0&last=1", "first=2")).context
    assert (found["at_school"], found["classes"], [room.name for room in found["rooms"]]) == (["Ana"], [], ["Spare"])
    booking = {"room": school.owner("Spare").key, "title": "Parents"}
    assert client.post(url, booking, follow=True).context["rooms"] == []
    assert "no longer free" in client.post(url, booking).text
    assert school.read(16, "Spare") == ["0 Parents booking"]
    assert api(school, march(16)).json()["bookings"] == [
        {"title": "Parents", "room": "Spare", "period": 0, "length": 2, "start": "07:00", "end": "08:40"}
    ]


def test_the_api_gives_a_date_in_the_shape_of_the_timetable(school):
    token = {"Authorization": f"Bearer {issue_token(school.cast.admin, 'test')}"}
    weekly = Client().get(f"/api/v1/terms/{school.term.pk}/timetable", headers=token).json()["lessons"]
    usual = api(school, march(11)).json()["lessons"]
    assert sorted(usual, key=repr) == sorted((row for row in weekly if row["day"] == 2), key=repr)
    school.absent("Caio", 11, periods=[0])
    school.choose(11, "1A", 0, "cancel")
    found = api(school, march(11)).json()
    assert found["not_given"] == [usual[0] | {"change": "cancelled"}]
    assert sorted(found["lessons"], key=repr) == sorted(usual[1:], key=repr)


@pytest.mark.parametrize(("when", "status"), [("0001-01-01", 200), ("9999-12-31", 200), ("2026-02-30", 422)])
def test_the_api_takes_any_date_that_exists(school, when, status):
    response = api(school, when)
    assert (response.status_code, response.json().get("lessons", [])) == (status, [])


def test_an_offer_that_was_tampered_with_changes_nothing(school):
    response = school.client("admin").post(f"/terms/{school.term.pk}/days/arrange/", {"offer": "[]"}, follow=True)
    assert "Nothing was changed" in response.text


def test_a_lesson_that_gives_way_to_another_subject_is_listed_as_not_given(school):
    school.absent("Ana", 10)
    school.choose(10, "1A", 0, "cover", "Bia")
    assert [(row["subject"], row["change"]) for row in api(school, march(10)).json()["not_given"]] == [
        ("Maths", "other_subject")
    ]


def test_those_who_teach_a_class_then_are_told_that_it_is_away_and_that_it_is_back(school):
    def told():
        return {name: Page(school.client(name).get("/my-week/")).text for name in ("Ana", "Caio", "Dora")}

    trip = school.absent("1B", 16, periods=[0])
    assert [name for name, text in told().items() if "The class is away: 1B" in text] == ["Caio"]
    withdraw_absence(school.teller(), trip.pk)
    assert [name for name, text in told().items() if "Back to normal: 1B" in text and "away" not in text] == ["Caio"]


@pytest.mark.parametrize(("today", "opened"), [(10, 10), (14, 17), (16, 17), (28, 25)])
def test_pages_open_on_the_next_teaching_day(school, clock, today, opened):
    school.term.holidays.create(date=march(16))
    clock.go_to(march(today))
    client, days = school.client("admin"), f"/terms/{school.term.pk}/days/"
    assert [client.get(days + page).context["date"] for page in ("", "free/")] == [march(opened)] * 2
    assert client.get(f"{days}absences/new/teachers/").context["form"].initial["first"] == march(opened)


def test_a_saturday_that_is_asked_for_says_that_it_has_no_lessons(school):
    client, days = school.client("admin"), f"/terms/{school.term.pk}/days/"
    assert "2026 · No lessons" in client.get(f"{days}?date=2026-03-14").text
    assert "2026 · No lessons" not in client.get(f"{days}?date=2026-03-16").text
    assert ">Sáb<" in client.get(f"{days}calendar/", headers={"Accept-Language": "pt-BR"}).text


def test_a_swap_names_who_asked_and_who_has_yet_to_answer(school):
    school.choose(16, "1A", 0, "swap", "Bia", by="Ana")
    text = " ".join(Page(school.client("Ana").get(f"/terms/{school.term.pk}/days/mine/")).text.split())
    assert f"Waiting for Bia by {school.users['Ana']}" in text


def test_cover_that_gives_a_class_a_third_period_of_a_subject_says_so(school):
    def remarks(number, slot):
        school.absent("Ana", number)
        return [
            str(one) for one in school.offer(number, "1A", slot, "cover", "Caio").reasons if "would have" in str(one)
        ]

    assert remarks(11, 2) == ["The class would have 3 periods of History that day"]
    school.absent("1B", 16)
    assert remarks(16, 0) == []


def test_a_draft_that_is_published_again_is_offered_a_name_of_its_own(school):
    draft, client = school.term.timetables.get(starts_on=None), school.client("admin")
    assert client.get(f"/timetables/{draft.pk}/publish/").context["form"].initial["name"] == "v (2)"
    assert "Print, PDF or spreadsheet" in client.get(f"/timetables/{draft.pk}/").text


def test_every_public_page_names_the_school(school):
    row = School.current()
    row.name = "Colégio Inventado"
    row.save()
    link = PublicLink.objects.create(term=school.term).get_absolute_url()
    for page in ("", "changes/", f"{school.owner('1A').key}/"):
        assert row.name in Client().get(link + page).text
