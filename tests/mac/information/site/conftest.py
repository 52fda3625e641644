import pytest

from agencies.streets.loading.storing import load_streets
from core.access.actor import COMMAND_LINE
from tests.support.evacuation import Zones
from tests.support.public_site import write_extract
from tests.support.snapshots import reuse


@pytest.fixture
def zones(cast, clock):
    return reuse(Zones, cast, clock)


@pytest.fixture
def county(zones, tmp_path):
    """The zones, with streets."""
    load_streets(actor=COMMAND_LINE, path=write_extract(tmp_path))
    return zones
