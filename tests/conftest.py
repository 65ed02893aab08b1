import os

import pytest

pytest_plugins = [
    "tests.support.browser",
    "tests.support.processes",
    "tests.support.mail",  # which imports the one above
    "tests.support.scripted",
    "tests.support.terms",
    "tests.support.write_path",
]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has a browser, Redis and PostgreSQL, so there a skipped test is a broken one."""
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped in CI. {report.longrepr[2]}"
    return report


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active in the thread, where the next test would find it."""
    from django.utils import translation

    yield
    translation.deactivate()


@pytest.fixture
def cast(db):
    from tests.cast import make_cast

    return make_cast()
