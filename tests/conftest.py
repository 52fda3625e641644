import os
from functools import lru_cache
from io import StringIO

import pytest
import time_machine
from django.core.cache import caches
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.urls import get_resolver
from django.utils import timezone

from console.frame import part_cache
from core import prepared
from core.accounts.models import Account
from core.store import prepare_store
from tests.compatibility.watching import only_listed_names, unlisted_names  # noqa: F401
from tests.processes.installation import Installation
from tests.selection import is_quick_run
from tests.support.basin import Basin
from tests.support.cast import Cast, assert_derived_state_is_true
from tests.support.prepared_check import compare_with_orm, start_test
from tests.support.servers import MailServer
from tests.support.snapshots import reuse

prepared.check_result = compare_with_orm

# Django tries the routes one by one, which takes a tenth of the time of a typical request.
get_resolver().resolve = lru_cache(200)(get_resolver().resolve)


@pytest.fixture(scope="session")
def django_db_setup(django_test_environment, django_db_blocker):
    """Makes the tables as a new installation does, which is far quicker than migrating."""
    with django_db_blocker.unblock():
        original = connection.settings_dict["NAME"]
        name = connection.creation._create_test_db(verbosity=0, autoclobber=True)
        connection.close()
        if connection.vendor == "postgresql":
            connection.close_pool()
        connection.settings_dict["NAME"] = name
        prepare_store()
    yield
    with django_db_blocker.unblock():
        connection.creation.destroy_test_db(original, verbosity=0)


@pytest.fixture
def cast(db, pytestconfig):
    """A small fixed cast at one incident. Afterwards the journal must still explain every row."""
    # Failed sign-ins are counted by account, in a table that outlives a test that commits.
    caches["default"].clear()
    yield reuse(Cast)
    if not is_quick_run(pytestconfig):
        assert_derived_state_is_true()


@pytest.fixture
def clock():
    with time_machine.travel(timezone.now()) as clock:
        yield clock


@pytest.fixture
def basin(cast, clock):
    return reuse(Basin, cast, clock)


@pytest.fixture
def mail(settings):
    with MailServer() as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
        settings.SENDS_EMAIL, settings.PUBLIC_URL = True, "http://testserver"
        yield server


@pytest.fixture(scope="session")
def template_installation(tmp_path_factory):
    """An embedded store with only an administrator. Copying it saves running `macs` twice."""
    template = Installation(tmp_path_factory.mktemp("template"))
    template.add_administrator()
    return template


@pytest.fixture(autouse=True)
def nothing_cached(pytestconfig):
    """The public site's cache goes by a counter that each test starts again."""
    caches["public"].clear()
    # Tests that copy one snapshot have the same ids, and must not share drawn parts of pages.
    part_cache._kept.clear()
    start_test(is_quick_run(pytestconfig))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI allows no skip: {report.longrepr}"
    return report


@pytest.fixture
def macs(monkeypatch, db):
    # The test's own transaction cannot hold the lock that migrating takes.
    monkeypatch.setattr("core.management.base.prepare_store", lambda: None)

    def run(*arguments):
        run.printed = StringIO()
        call_command(*map(str, arguments), stdout=run.printed)
        return run.printed.getvalue()

    return run


@pytest.fixture
def signed_in(db):
    def client_for(username):
        client = Client()
        client.force_login(Account.objects.get(username=username))
        return client

    return client_for
