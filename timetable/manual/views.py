"""Anyone may read the manual: it holds nothing of the school's, and it explains how to sign in."""

from __future__ import annotations

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from timetable.accounts.views.access import public
from timetable.manual.contents import FOR_ADMINISTRATORS, FOR_SCHOOLS, attachments, pages
from timetable.manual.rendering import render_page, title_of


@public
@require_safe
def help_page(request: HttpRequest, page: str = FOR_SCHOOLS[0]) -> HttpResponse:
    if page not in pages():
        raise Http404
    language = get_language() or "en"
    menu = [
        (heading, [(name, title_of(name, language)) for name in names])
        for heading, names in ((_("Using Quadro"), FOR_SCHOOLS), (_("Reference, in English"), FOR_ADMINISTRATORS))
    ]
    rendered = render_page(page, language)
    context = {"name": page, "rendered": rendered, "menu": menu, "untranslated": rendered.language != language}
    return render(request, "manual/page.html", context)


@public
@require_safe
def help_file(request: HttpRequest, path: str) -> FileResponse:
    if (file := attachments().get(path)) is None:
        raise Http404
    picture = file.suffix == ".png"
    return FileResponse(file.open("rb"), as_attachment=not picture, content_type="image/png" if picture else "text/csv")
