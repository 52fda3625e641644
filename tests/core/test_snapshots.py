"""A fixture's copy is as good as building it again."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from tests.support.basin import Basin
from tests.support.snapshots import LIFETIME, read_tables, reuse


def test_a_copy_has_the_same_rows_until_it_is_too_old(cast, clock):
    # No other test has taken a snapshot at this time, and the clock stands still.
    clock.move_to(timezone.now() + timedelta(hours=1), tick=False)

    def basin_and_rows():
        with transaction.atomic():
            basin = reuse(Basin, cast, clock)
            rows = {table: sorted(map(repr, rows)) for table, rows in read_tables().items()}
            transaction.set_rollback(True)
        return basin, rows

    (built, rows), (copy, copied_rows) = basin_and_rows(), basin_and_rows()
    assert (copy.id, copied_rows) == (built.id, rows)
    assert copy is not built
    assert copy.cast is cast
    clock.shift(LIFETIME + timedelta(seconds=1))
    assert basin_and_rows()[0].id != built.id
