"""A term's rules: the list, and one form for every kind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from solver import problem as doc
from solver.rules import CATALOGUE, Kind, wording
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only, school_editors_only
from timetable.models import Rule, Term
from timetable.rules import listing
from timetable.rules.examples import EXAMPLES, search_words
from timetable.rules.forms.rules import STRENGTHS, RuleForm, new_rule
from timetable.terms.documents import TermData, locked
from timetable.terms.views.common import in_term, posted
from timetable.web.language import say
from timetable.web.paging import matching, page_of

STATES: dict[str, tuple[Any, Callable[[doc.Rule], bool]]] = {
    "must": (gettext_lazy("Musts"), lambda rule: rule.active and rule.hard),
    "wish": (gettext_lazy("Wishes"), lambda rule: rule.active and not rule.hard),
    "off": (gettext_lazy("Switched off"), lambda rule: not rule.active),
    "sheets": (gettext_lazy("The offer sheets' own"), lambda rule: True),
}
ACTIONS: dict[str, tuple[Any, dict[str, Any] | None]] = {
    **{key: (listing.STRENGTHS[weight], {"weight": weight}) for key, weight in STRENGTHS.items()},
    "on": (gettext_lazy("Switch on"), {"active": True}),
    "off": (gettext_lazy("Switch off"), {"active": False}),
    "delete": (gettext_lazy("Delete"), None),
}


def _listed(request: HttpRequest, data: TermData) -> dict[int, doc.Rule]:
    """By row id. The rules that offer sheets set on their own forms are listed only when they are asked for."""
    wanted = request.GET.get("state") == "sheets"
    rows = zip(data.row_ids("rules"), data.problem.rules, data.derived(listing.sheets_own), strict=True)
    return {pk: rule for pk, rule, own in rows if own == wanted}


def _found(request: HttpRequest, rules: dict[int, doc.Rule]) -> list[int]:
    """The ids of the rules that the query asks for."""
    kind, state = request.GET.get("kind"), STATES.get(request.GET.get("state", ""))
    keys = [pk for pk, rule in rules.items() if (not kind or rule.kind == kind) and (not state or state[1](rule))]
    titles = cache(lambda name: _kind_words(CATALOGUE[name]))

    def texts(pk: int) -> list[object]:
        rule = rules[pk]
        whom = [say(wording.EVERY[rule.scope])] if rule.targets == "all" else rule.targets
        named = [value for value in rule.params.values() if isinstance(value, str)] + [*rule.params.get("rooms", ())]
        return [titles(rule.kind), rule.note, *whom, *rule.tags, *(rule.subjects or ()), *named]

    return matching(request, keys, texts)


def _kind_words(kind: Kind) -> str:
    return f"{say(kind.topic)} {say(kind.menu_title)} {search_words(kind.name)}"


@planners_only
def rule_list(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    data = TermData(term)
    rules, effects = _listed(request, data), data.derived(listing.Effects)
    page = page_of(request, _found(request, rules))
    revisions = dict(term.rules.filter(pk__in=list(page)).values_list("pk", "revision"))
    counts = Counter(rule.kind for rule in rules.values())
    context = {
        "term": term,
        "page": page,
        "rows": [
            {
                "pk": pk,
                "revision": revisions.get(pk),
                "rule": rules[pk],
                "demand": wording.demand(data.problem, rules[pk]),
                "whom": wording.whom(rules[pk], data.problem),
                "strength": listing.strength(rules[pk].weight),
                "no_effect": effects.why_none(rules[pk]),
            }
            for pk in page
        ],
        "any": bool(data.problem.rules),
        "of_sheets": sum(data.derived(listing.sheets_own)),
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
            chosen = _found(request, _listed(request, TermData(term)))
            stale = str(len(chosen)) != request.POST["all"]
        else:
            ticked = set(request.POST.getlist("rules"))
            chosen = [pk for pk, revision in term.rules.values_list("pk", "revision") if f"{pk}:{revision}" in ticked]
            stale = len(chosen) != len(ticked)
        if stale:
            messages.error(request, _("Nothing was done: someone changed these rules meanwhile. Look again."))
        elif action is None or not chosen:
            messages.warning(request, _("Tick some rules, and choose what to do with them."))
        else:
            listing.change_many(request.user, TermData(term), set(chosen), action[1])
            done = _("Rules changed: %(count)s.") if action[1] else _("Rules deleted: %(count)s.")
            messages.success(request, done % {"count": len(chosen)})
    return redirect(reverse("rule_list", args=[term.pk], query=request.GET))


@school_editors_only
@in_term
def rule_new(request: HttpRequest, term: Term) -> HttpResponse:
    if "kind" not in request.GET:
        topics = {
            topic: [(kind, EXAMPLES.get(kind.name, "")) for kind in found]
            for topic, kinds in listing.kinds_by_topic().items()
            if (found := matching(request, kinds, lambda kind: (_kind_words(kind), EXAMPLES.get(kind.name, ""))))
        }
        return render(request, "rules/kinds.html", {"term": term, "topics": topics, "section": "rule_list"})
    kind = CATALOGUE.get(request.GET["kind"])
    if kind is None:
        raise Http404
    return _edit(request, new_rule(term, kind))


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
    context: dict[str, Any] = {"term": term, "form": form, "stored": stored, "tick": tick, "section": "rule_list"}
    context["example"] = EXAMPLES.get(row.kind)
    context["no_effect"] = row.pk and form.source.derived(listing.Effects).why_none(form.rule)
    return render(request, "rules/edit.html", context)
