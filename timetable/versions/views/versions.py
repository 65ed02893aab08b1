"""The list of a term's versions; naming, copying, deleting and comparing them."""

from __future__ import annotations

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.editor.views.page import get_draft
from timetable.grids.stored import schedule_of
from timetable.models import Term, Timetable
from timetable.terms import timetables
from timetable.terms.fit import misfit_context
from timetable.versions import drafts
from timetable.versions.comparison import compare_versions
from timetable.versions.forms.versions import CompareForm, NameForm
from timetable.web.paging import page_of

_NAMES_COMPARED = 50  # teachers, and as many classes, on one page


def get_version(pk: int) -> Timetable:
    return get_object_or_404(Timetable.objects.select_related("term"), pk=pk)


@planners_only
@require_GET
def versions(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    every = term.timetables.select_related("created_by").defer(*timetables.HEAVY)
    context = {
        "term": term,
        "published": every.filter(starts_on__isnull=False).order_by("-starts_on", "-pk"),
        "page": page_of(request, every.filter(starts_on=None).order_by("-updated_at"), 20),
        "in_force": timetables.in_force(term),
        **misfit_context(timetables.standing(term).last()),
        "today": timetables.today(term),
    }
    return render(request, "versions/list.html", context)


@planners_only
@require_GET
def version_score(request: HttpRequest, pk: int) -> HttpResponse:
    """A draft's score follows today's data, so the list asks for each as it comes into sight."""
    return render(request, "versions/score.html", {"marks": schedule_of(get_version(pk)).marks})


@planners_only
@require_POST
def draft_new(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    return redirect("editor", drafts.new_draft(term, request.user, gettext("Made by hand")).pk)


@planners_only
@require_http_methods(["GET", "POST"])
def version_copy(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_version(pk)
    form = _name_form(request, gettext("Copy of %(name)s") % {"name": source.name})
    if form.is_valid():
        return redirect("editor", drafts.new_draft(source.term, request.user, form.cleaned_data["name"], source).pk)
    return _name_page(request, source, form, gettext("Copy as a new draft"))


@planners_only
@require_http_methods(["GET", "POST"])
def draft_rename(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_draft(pk)
    permissions.require(drafts.can_manage(request.user, draft))
    form = _name_form(request, draft.name)
    if form.is_valid():
        drafts.rename_draft(draft, request.user, form.cleaned_data["name"])
        return redirect("versions", draft.term_id)
    return _name_page(request, draft, form, gettext("Rename"))


@planners_only
@require_POST
def draft_delete(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_draft(pk)
    permissions.require(drafts.can_manage(request.user, draft))
    drafts.delete_draft(draft, request.user)
    messages.success(request, gettext("The draft “%(name)s” was deleted.") % {"name": draft.name})
    return redirect("versions", draft.term_id)


@planners_only
@require_GET
def compare(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    query = request.GET.copy()
    newest = list(term.timetables.values_list("pk", flat=True)[:2])
    if len(newest) == 2:
        query.setdefault("new", str(newest[0]))
        published = timetables.in_force(term)
        others = [str(pk) for pk in ([published.pk] if published else []) + newest]
        query.setdefault("old", next(pk for pk in others if pk != query["new"]))
    form = CompareForm(term, query if len(newest) == 2 else None)
    context: dict[str, object] = {"term": term, "section": "versions", "form": form}
    if form.is_valid():
        comparison = compare_versions(**form.cleaned_data)
        by_teacher, by_class = comparison.by_teacher, comparison.by_class
        page = page_of(request, range(max(len(by_teacher), len(by_class))), _NAMES_COMPARED)
        shown = slice(max(page.start_index() - 1, 0), page.end_index())
        context |= {"comparison": comparison, "page": page, "teachers": by_teacher[shown], "classes": by_class[shown]}
    return render(request, "versions/compare.html", context)


def _name_form(request: HttpRequest, name: str) -> NameForm:
    return NameForm(request.POST if request.method == "POST" else None, initial={"name": name})


def _name_page(request: HttpRequest, version: Timetable, form: NameForm, title: str) -> HttpResponse:
    context = {"term": version.term, "section": "versions", "timetable": version, "form": form, "title": title}
    return render(request, "versions/name.html", context)
