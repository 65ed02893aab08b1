"""A run, the searches that it fans out into, and the workers that take them."""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy, pgettext_lazy


class Status(models.TextChoices):
    QUEUED = "queued", pgettext_lazy("run", "Queued")
    RUNNING = "running", pgettext_lazy("run", "Running")
    DONE = "done", pgettext_lazy("run", "Finished")
    FAILED = "failed", pgettext_lazy("run", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("run", "Cancelled")


ACTIVE = ("queued", "running")


class Work(models.Model):
    """What a search has found so far. A finished run holds the same of its best search."""

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    outcome = models.CharField(max_length=10, blank=True)  # optimal, feasible, conflicts or impossible
    hard = models.PositiveBigIntegerField(null=True, blank=True)
    cost = models.FloatField(null=True, blank=True)
    bound = models.FloatField(null=True, blank=True)
    moves = models.PositiveBigIntegerField(default=0)
    elapsed = models.FloatField(default=0)  # seconds of search
    first_feasible_seconds = models.FloatField(null=True, blank=True)
    curve = models.JSONField(default=list, blank=True)  # [seconds, hard, cost] of each new best
    lessons = models.JSONField(null=True, blank=True)  # rows of `solver.solution.to_rows`
    explanation = models.JSONField(null=True, blank=True)
    notes = models.JSONField(default=list, blank=True)  # Text.stored() each
    result = models.JSONField(default=dict, blank=True)  # whatever else the run's kind keeps
    error = models.JSONField(null=True, blank=True)  # Text.stored()

    class Meta:
        abstract = True

    @property
    def is_active(self) -> bool:
        return self.status in ACTIVE


class Run(Work):
    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()  # within the term, from 1
    kind = models.CharField(max_length=30, default="generate")
    method = models.CharField(max_length=30, default="auto")
    seconds = models.FloatField()
    seed = models.PositiveIntegerField(default=0)
    options = models.JSONField(default=dict, blank=True)  # the kind's own
    document = models.JSONField()  # the problem as it was when the run was asked for
    document_digest = models.CharField(max_length=64)  # costs compare only between runs that share it
    start = models.JSONField(null=True, blank=True)  # rows of the timetable to continue from
    base = models.ForeignKey("timetable.Timetable", models.SET_NULL, null=True, blank=True, related_name="+")
    # Each change to the term since `document` that the run's draft must follow, as `Carry.stored` gives it.
    renames = models.JSONField(default=list, blank=True)
    fingerprint = models.CharField(max_length=64)  # of the request: the same one again joins this run
    language = models.CharField(max_length=10, default="en")  # of whoever asked, for the name of the draft
    stop_requested = models.BooleanField(default=False)
    broker_down = models.BooleanField(default=False)  # the last call to the workers could not be sent
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = gettext_lazy("run")
        constraints = [models.UniqueConstraint(fields=["term", "number"], name="run_number_in_term")]

    def __str__(self) -> str:
        return gettext("Run %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def tally(self) -> dict[str, int]:
        """Its conflicts and unplaced lessons as pages count them. A run that kept no tally has the search's count."""
        kept = self.listed_tally if hasattr(self, "listed_tally") else self.result.get("tally")
        return kept or {"conflicts": self.hard or 0}

    @property
    def conflict_count(self) -> int | None:
        return None if self.hard is None else self.tally["conflicts"] + self.tally.get("conflicts_elsewhere", 0)

    @property
    def did_its_part(self) -> bool:
        """Whatever is still wrong lies among lessons that it was not allowed to move."""
        return not self.tally["conflicts"] and not self.tally.get("unplaced")


class Search(Work):
    """One worker's share of a run."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="searches")
    number = models.PositiveSmallIntegerField(default=0)
    claims = models.PositiveIntegerField(default=0)  # only the worker that made the latest claim may write
    deaths = models.PositiveSmallIntegerField(default=0)  # workers that fell silent on it
    phase = models.CharField(max_length=10, blank=True)
    heartbeat = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.run_id}.{self.number}"


class Worker(models.Model):
    name = models.CharField(max_length=300, unique=True)
    state = models.CharField(max_length=10)  # compiling, idle or busy
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
