from django.urls import reverse

from tests.support.processes import wait_for
from timetable.models import Run, Worker
from timetable.runs.queue import stop_run
from timetable.runs.workers import IDLE


def test_runs_outlast_redis_going_down_and_coming_back_empty(redis, term, start_worker, under_way, ended, cast):
    start_worker(QUADRO_WORKER_TIMEOUT="10")
    run = under_way()
    redis.stop()
    stop_run(run)
    assert ended(run).hard == 0
    wait_for(Worker.objects.filter(state=IDLE).exists)

    url = reverse("generate", args=[term.pk])
    page = cast.client("admin").post(url, {"seconds": 1, "method": "greedy"}, follow=True)
    assert "The message queue is down. This run is saved" in page.text

    redis.start()  # without the message, which was never sent
    run = ended(Run.objects.first())
    assert (run.number, run.status, run.broker_down, term.timetables.count()) == (2, "done", False, 2)
