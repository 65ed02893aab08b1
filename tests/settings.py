"""The product's settings, in a data folder of the test session's own."""

import atexit
import os
import shutil
import tempfile

os.environ["QUADRO_DATA_DIR"] = tempfile.mkdtemp(prefix="quadro-test-")
atexit.register(shutil.rmtree, os.environ["QUADRO_DATA_DIR"], ignore_errors=True)
for name in ("REDIS_URL", "EMAIL_URL"):
    os.environ.pop(name, None)
for name in ("PRODUCTION", "URL", "LANGUAGE", "TIME_ZONE", "EMAIL_FROM", "HSTS_SUBDOMAINS", "HSTS_PRELOAD"):
    os.environ.pop(f"QUADRO_{name}", None)

from timetable.settings import *  # noqa: E402, F403
from timetable.settings import DATA_DIR, DATABASES  # noqa: E402

# A file, not memory, so that a worker process can open it too.
_sqlite = "sqlite" in DATABASES["default"]["ENGINE"]
DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3") if _sqlite else f"quadro_test_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
