"""What a worker does alike with Redis and without."""

import pytest

from tests.support.processes import wait_for
from tests.support.school import school
from timetable.accounts.outbox import queue_mail
from timetable.models import Mail, Search, Worker
from timetable.runs.broker import wake_workers
from timetable.runs.queue import start_run
from timetable.runs.workers import IDLE
from timetable.terms.documents import create_term


@pytest.fixture(params=["embedded", "redis"], autouse=True)
def mode(request):
    if request.param == "redis":
        request.getfixturevalue("redis")


def test_a_worker_outlasts_a_thousand_wake_ups(start_worker, ended, capfd):
    worker, term = start_worker(), create_term(school())
    name = wait_for(Worker.objects.filter(state=IDLE).first, 300).name
    for seed in range(5):
        assert all(wake_workers(10) for _ in range(20))
        assert ended(start_run(term, None, method="greedy", seed=seed)).status == "done"
    assert (worker.poll(), Worker.objects.get().name) == (None, name)
    assert list(Search.objects.values_list("claims", flat=True)) == [1] * 5
    assert capfd.readouterr().err == ""


@pytest.mark.both_databases
def test_workers_send_each_e_mail_once_while_they_search(start_worker, under_way, mail_server):
    mail_server.start()
    for _ in range(2):
        start_worker(EMAIL_URL=f"smtp://127.0.0.1:{mail_server.port}")
    under_way(searches=2)
    addresses = [queue_mail("Teacher", f"t{number:02}@example.org", "Hello", "Text").address for number in range(40)]
    wait_for(lambda: Mail.objects.filter(state="sent").count() == 40)
    assert sorted(message["To"] for message in mail_server.messages) == addresses
    assert Search.objects.filter(status="running").count() == 2
