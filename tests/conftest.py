import os

import pytest
import time_machine
from django.core.cache import caches
from django.utils import timezone

from tests.basin import Basin
from tests.cast import Cast, assert_derived_state_is_true
from tests.compatibility.watching import only_listed_names, unlisted_names  # noqa: F401
from tests.servers import MailServer


@pytest.fixture
def cast(db):
    """A small fixed cast at one incident. Afterwards the journal must still explain every row."""
    yield Cast()
    assert_derived_state_is_true()


@pytest.fixture
def clock():
    with time_machine.travel(timezone.now()) as clock:
        yield clock


@pytest.fixture
def basin(cast, clock):
    return Basin(cast, clock)


@pytest.fixture
def mail(settings):
    with MailServer() as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
        settings.SENDS_EMAIL, settings.PUBLIC_URL = True, "http://testserver"
        yield server


@pytest.fixture(autouse=True)
def nothing_cached():
    """The public site's cache goes by a counter that each test starts again."""
    caches["public"].clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI allows no skip: {report.longrepr}"
    return report
