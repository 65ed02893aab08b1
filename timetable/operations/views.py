from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from timetable.accounts.views.access import public
from timetable.operations.health import PARTS, health


@public
@require_safe
@never_cache
def health_report(request: HttpRequest) -> JsonResponse:
    """`?only=database` is for a check that must not take the web server down because a worker is."""
    parts = request.GET.getlist("only") or PARTS
    if not set(parts) <= set(PARTS):
        return JsonResponse({"detail": f"only must be one of: {', '.join(PARTS)}"}, status=400)
    report = health(dict.fromkeys(parts))
    return JsonResponse(report, status=200 if report["ok"] else 503)
