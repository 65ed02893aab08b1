import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetable.settings")
application = get_wsgi_application()
get_resolver().url_patterns  # noqa: B018 (loads the pages' code now, not at the first request)
gc.freeze()  # or each full collection walks all of Django's objects, and stalls a request
gc.set_threshold(50_000)  # a large draft is that many short-lived objects, and would set off full collections
