"""A term's rules: the list, and one form for every kind."""

from __future__ import annotations

from collections import Counter
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from solver.rules import CATALOGUE, wording
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only, school_editors_only
from timetable.models import Rule, Term
from timetable.rules import listing
from timetable.rules.forms.rules import STRENGTHS, RuleForm
from timetable.terms.documents import TermData, load_problem, locked, rule_of
from timetable.terms.views.common import in_term, posted
from timetable.web.language import say
from timetable.web.paging import matching, page_of

STATES = {
    "must": (gettext_lazy("Musts"), Q(active=True, weight=None)),
    "wish": (gettext_lazy("Wishes"), Q(active=True, weight__isnull=False)),
    "off": (gettext_lazy("Switched off"), Q(active=False)),
}
ACTIONS: dict[str, tuple[Any, dict[str, Any] | None]] = {
    **{key: (listing.STRENGTHS[weight], {"weight": weight}) for key, weight in STRENGTHS.items()},
    "on": (gettext_lazy("Switch on"), {"active": True}),
    "off": (gettext_lazy("Switch off"), {"active": False}),
    "delete": (gettext_lazy("Delete"), None),
}


def _found(request: HttpRequest, term: Term) -> Any:
    """The rules that the query asks for: a query set, unless there are words to look for."""
    rows = term.rules.all()
    if kind := request.GET.get("kind"):
        rows = rows.filter(kind=kind)
    if state := STATES.get(request.GET.get("state", "")):
        rows = rows.filter(state[1])
    if not request.GET.get("q", "").strip():
        return rows
    titles = {name: f"{say(kind.topic)} {say(kind.menu_title)}" for name, kind in CATALOGUE.items()}
    every = {scope: say(text) for scope, text in wording.EVERY.items()}

    def texts(rule: Rule) -> list[object]:
        whom = [every[rule.scope]] if rule.targets == "all" else rule.targets
        return [titles[rule.kind], rule.note, *whom, *rule.tags, *(rule.subjects or ()), *rule.params.get("rooms", ())]

    return matching(request, rows, texts)


@planners_only
def rule_list(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    page, problem = page_of(request, _found(request, term)), load_problem(term)
    for row in page:
        rule = rule_of(row)
        row.demand, row.whom, row.strength = (
            wording.demand(problem, rule),
            wording.whom(rule),
            listing.strength(rule.weight),
        )
    counts = Counter(term.rules.order_by().values_list("kind", flat=True))
    context = {
        "term": term,
        "page": page,
        "kinds": [(kind, counts[name]) for name, kind in CATALOGUE.items() if name in counts],
        "states": STATES,
        "actions": ACTIONS,
    }
    return render(request, "rules/list.html", context)


@school_editors_only
@require_POST
def rule_many(request: HttpRequest, term_id: int) -> HttpResponse:
    """Acts on the ticked rules, each sent as "id:revision", or on all that the list's query finds."""
    term, action = get_object_or_404(Term, pk=term_id), ACTIONS.get(request.POST.get("action", ""))
    with locked(term):
        if "all" in request.POST:
            chosen = list(_found(request, term))
            stale = str(len(chosen)) != request.POST["all"]
        else:
            ticked = set(request.POST.getlist("rules"))
            chosen = [rule for rule in term.rules.all() if f"{rule.pk}:{rule.revision}" in ticked]
            stale = len(chosen) != len(ticked)
        if stale:
            messages.error(request, _("Nothing was done: someone changed these rules meanwhile. Look again."))
        elif action is None or not chosen:
            messages.warning(request, _("Tick some rules, and choose what to do with them."))
        else:
            listing.change_many(request.user, TermData(term), {rule.pk for rule in chosen}, action[1])
            done = _("Rules changed: %(count)s.") if action[1] else _("Rules deleted: %(count)s.")
            messages.success(request, done % {"count": len(chosen)})
    return redirect(reverse("rule_list", args=[term.pk], query=request.GET))


@school_editors_only
@in_term
def rule_new(request: HttpRequest, term: Term) -> HttpResponse:
    if "kind" not in request.GET:
        topics = {
            topic: found
            for topic, kinds in listing.kinds_by_topic().items()
            if (found := matching(request, kinds, lambda kind: (say(kind.topic), say(kind.menu_title))))
        }
        return render(request, "rules/kinds.html", {"term": term, "topics": topics, "section": "rule_list"})
    kind = CATALOGUE.get(request.GET["kind"])
    if kind is None:
        raise Http404
    return _edit(request, Rule(term=term, kind=kind.name, scope=kind.scopes[0], targets="all", weight=10))


@planners_only
@in_term
def rule_edit(request: HttpRequest, term: Term, pk: int) -> HttpResponse:
    return _edit(request, get_object_or_404(term.rules, pk=pk))


def _edit(request: HttpRequest, row: Rule) -> HttpResponse:
    term, data = row.term, posted(request)
    permissions.require(data is None or permissions.edits_school(request.user))
    scope = (request.GET if data is None else data).get("scope")
    form = RuleForm(data, source=TermData(term), instance=row, user=request.user, scope=scope)
    if form.is_bound and form.commit(request.user):
        messages.success(request, _("Saved: %(rule)s") % {"rule": say(wording.describe(form.after, form.result))})
        return redirect("rule_list", term.pk)
    stored, tick = row.pk and wording.describe(form.problem, form.rule), f"{row.pk}:{row.revision}"
    context = {"term": term, "form": form, "stored": stored, "tick": tick, "section": "rule_list"}
    return render(request, "rules/edit.html", context)
