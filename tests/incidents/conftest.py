from functools import partial

import pytest
import time_machine
from django.utils import timezone

from tests.fireground import Fire


@pytest.fixture
def start(cast):
    """Opens an incident, on a clock that the test moves."""
    cast.dispatcher = cast.admin.enrol("dispatcher", cast.agency, role="dispatcher")
    with time_machine.travel(timezone.now()) as clock:
        yield partial(Fire, cast, clock)
