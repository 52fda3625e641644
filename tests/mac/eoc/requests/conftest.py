import pytest

from tests.support.logistics import County
from tests.support.snapshots import reuse


@pytest.fixture
def county(cast):
    return reuse(County, cast)
