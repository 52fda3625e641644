from functools import partial

import pytest

from tests.support.fireground import Fire
from tests.support.planning import Planning
from tests.support.snapshots import reuse


def add_dispatcher(cast):
    return cast.admin.enroll("dispatcher", cast.agency, role="dispatcher")


def start_planning(cast, clock):
    return Planning(Fire(cast, clock))


@pytest.fixture
def start(cast, clock):
    """Opens an incident, on a clock that the test moves."""
    cast.dispatcher = reuse(add_dispatcher, cast)
    return partial(Fire, cast, clock)


@pytest.fixture
def planning(start, cast, clock):
    return reuse(start_planning, cast, clock)
