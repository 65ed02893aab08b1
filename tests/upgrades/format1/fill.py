"""Fills an empty install of commit fb6180d with an invented term in use, and prints the keys that look.py needs.

The imports are those of that commit: tests/upgrades/record.py runs this there.
"""

import json
import sys
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import django

sys.path.append(str(Path(__file__).parents[1]))


def school():
    from solver import problem as doc
    from solver.formats import read_problem

    path = Path("timetable/examples/small-school.json")
    problem = read_problem(path.name, path.read_bytes())
    holidays = (doc.Holiday("2026-09-07", "Independência"),)
    first, *others = problem.offerings
    lessons = tuple(replace(lesson, room_kind="lab", equipment=("Projetor",)) for lesson in first.lessons)
    return replace(
        problem,
        calendar=doc.Calendar("2026-08-03", "2026-12-18", "America/Sao_Paulo", (0, 1, 2, 3, 4), holidays),
        courses=(doc.Course("Técnico", (doc.CurriculumEntry("Matemática", 1, 3, "lab"),)),),
        groups=(
            *(replace(group, course="Técnico", semester=1, size=20) for group in problem.groups),
            doc.Group("Primeiro ano", members=("T1", "T2")),
        ),
        rooms=(
            doc.Room("Lab 1", "lab", 30, "Sede", holds=(doc.Hold("Limpeza", ((0, 0),)),)),
            doc.Room("Lab 2", "lab", 30, "Anexo"),
            doc.Room("Labs juntos", "hall", 60, parts=("Lab 1", "Lab 2")),
        ),
        origin={"elsewhere": {"school": "42"}},
        distances=(("Sede", "Anexo", 5),),
        teachers=tuple(replace(row, areas=("Exatas",), subject_ranks=("Química",)) for row in problem.teachers),
        equipment=(doc.Equipment("Projetor", 2),),
        offerings=(replace(first, lessons=lessons), *others),
    )


def fill():
    from look import PASSWORD, edit, signed_in
    from timetable.services import accounts, api_tokens, documents, publishing, records, runs, searches, versions

    from solver.formats import read_problem
    from timetable.models import Feed, Invitation, PublicLink, User

    admin = User.objects.create_superuser("admin", "admin@example.org", PASSWORD)
    User.objects.create_user("coordinator", password=PASSWORD, role="coordinator", courses=["Técnico"])
    User.objects.create_user("teacher", password=PASSWORD, teacher_name="Adriana")
    invited = User.objects.create_user("bento", teacher_name="Bento")
    documents.create_term(read_problem("iffar.json", Path("timetable/examples/iffar.json").read_bytes()))
    term = documents.create_term(school())
    run = runs.start_run(term, admin, method="tabu", seconds=1, seed=1)
    searches.work_queue()
    draft, client = term.timetables.get(), signed_in("admin")

    def publish(month):
        return publishing.publish_timetable(draft, admin, date(2026, month, 3), accept_conflicts=True).version

    publish(8)
    edit(client, draft.pk, "park", lesson=1)
    publish(9)
    edit(client, draft.pk, "park", lesson=2)
    publishing.roll_back(publish(10), admin)
    records.rename_record(term.teachers.get(name="Adriana"), "Adriana Érica")

    draft = versions.new_draft(term, admin, "Em edição", term.timetables.order_by("pk")[1])
    edit(client, draft.pk, "pin", lesson=0)
    edit(client, draft.pk, "park", lesson=4)
    edit(client, draft.pk, "pin", lesson=7)
    edit(client, draft.pk, "park", lesson=9)
    edit(client, draft.pk, "undo")

    invitation = accounts.invite(admin, [invited], "")[0].url
    Invitation.objects.update(expires_at=datetime(2099, 1, 1, tzinfo=UTC))
    return {
        "term": term.pk,
        "draft": draft.pk,
        "run": run.pk,
        "token": api_tokens.issue_token(admin, "records system"),
        "feed": Feed.objects.create(term=term, teacher=term.teachers.get(name="Adriana Érica")).get_absolute_url(),
        "public": PublicLink.objects.create(term=term).get_absolute_url(),
        "invitation": invitation,
    }


django.setup()
print(json.dumps(fill(), indent=1))
