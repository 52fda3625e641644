import pytest

from tests.support.boards import Boards
from tests.support.snapshots import reuse


@pytest.fixture
def boards(cast, clock):
    return reuse(Boards, cast)
