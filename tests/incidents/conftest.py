from functools import partial

import pytest
import time_machine
from django.utils import timezone

from tests.fireground import Fire
from tests.planning import Planning


@pytest.fixture
def clock():
    with time_machine.travel(timezone.now()) as clock:
        yield clock


@pytest.fixture
def start(cast, clock):
    """Opens an incident, on a clock that the test moves."""
    cast.dispatcher = cast.admin.enrol("dispatcher", cast.agency, role="dispatcher")
    return partial(Fire, cast, clock)


@pytest.fixture
def planning(start):
    return Planning(start())
