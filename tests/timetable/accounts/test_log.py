from django.urls import reverse

from tests.support.markup import Page, resubmit
from timetable.accounts import audit


def test_a_change_reads_in_either_language_after_its_author_and_record_are_gone(cast, example_term):
    term = example_term("training-centre")
    term.rooms.update(availability=None)
    room = term.rooms.first()
    grid = "/".join(["xx.....x", *["." * 8] * 4])
    resubmit(cast.client("admin"), reverse("room_availability", args=[term.pk, room.pk]), availability=grid)
    room.delete()
    cast.admin.delete()
    times = "{} {}–{}, {}".format(term.days[0], *(term.periods.all()[i] for i in (0, 1, 7)))
    english, portuguese = (
        Page(cast.client("coordinator").get(reverse("term_log", args=[term.pk]), HTTP_ACCEPT_LANGUAGE=language)).text
        for language in ("en", "pt-br")
    )
    assert f"Alice Admin changed room {room.name}" in english
    assert f"Availability Always available Unavailable: {times}" in english
    assert f"Disponibilidade Sempre disponível Indisponível: {times}" in portuguese


def test_a_terms_log_is_its_own_and_can_be_searched(cast, example_term):
    term, other = example_term(), example_term()
    entries = [
        audit.record(cast.coordinator, audit.CHANGED, record)
        for record in (*term.teachers.filter(name__in=["Bento", "Cecília"]), other.teachers.first(), cast.teacher)
    ]

    def listed(url, **query):
        return list(cast.client("admin").get(url, query).context["page"])

    assert listed(reverse("term_log", args=[term.pk])) == [entries[1], entries[0]]
    assert listed(reverse("change_log")) == entries[::-1]
    assert listed(reverse("change_log"), q="carlos cecilia") == [entries[1]]
