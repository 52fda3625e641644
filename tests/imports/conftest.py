from io import StringIO

import pytest
from django.core.management import call_command


@pytest.fixture
def macs(monkeypatch, db):
    # The test's own transaction cannot hold the lock that migrating takes.
    monkeypatch.setattr("core.management.base.prepare_store", lambda: None)

    def run(*arguments):
        run.printed = StringIO()
        call_command(*map(str, arguments), stdout=run.printed)
        return run.printed.getvalue()

    return run
