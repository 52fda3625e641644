import os

import pytest
import time_machine
from django.utils import timezone

from tests.basin import Basin
from tests.cast import Cast, assert_derived_state_is_true


@pytest.fixture
def cast(db):
    """A small fixed cast at one incident. Afterwards the journal must still explain every row."""
    yield Cast()
    assert_derived_state_is_true()


@pytest.fixture
def basin(cast):
    with time_machine.travel(timezone.now()) as clock:
        yield Basin(cast, clock)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI allows no skip: {report.longrepr}"
    return report
