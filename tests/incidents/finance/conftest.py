from datetime import UTC, datetime

import pytest

from tests.support.assistance import Disaster


@pytest.fixture
def flood(start, clock, cast):
    """An incident in Denver's time zone, seen from after the clocks went back on Nov 2, 2025."""
    clock.move_to(datetime(2025, 11, 20, tzinfo=UTC))
    return Disaster(start, cast)
