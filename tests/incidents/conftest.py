from functools import partial

import pytest

from tests.fireground import Fire
from tests.planning import Planning


@pytest.fixture
def start(cast, clock):
    """Opens an incident, on a clock that the test moves."""
    cast.dispatcher = cast.admin.enrol("dispatcher", cast.agency, role="dispatcher")
    return partial(Fire, cast, clock)


@pytest.fixture
def planning(start):
    return Planning(start())
