import pytest

from tests.support.snapshots import reuse


class Room:
    """A county EOC with a manager, two of its staff and a PIO, over the cast's incident."""

    def __init__(self, cast):
        self.admin = admin = cast.admin
        self.agency = admin.post("agencies/", name="County OES", code="OES")["id"]
        self.eoc = admin.post("eocs/", name="County EOC", jurisdictions=[cast.county])["id"]
        self.address = f"eocs/{self.eoc}/"
        self.manager = self.hire("manager", "manager")
        self.day, self.night, self.pio = (
            self.hire("day"),
            self.hire("night"),
            self.hire("pio", "pio"),
        )

    def hire(self, name, role="staff", eoc=None):
        caller = self.admin.enroll(name, self.agency)
        self.admin.post("eoc-members/", eoc=eoc or self.eoc, person=caller.person, role=role)
        return caller

    def add(self, route, **body):
        """As the day's staff, create a record in the EOC, and return its id."""
        return self.day.post(f"{route}/", eoc=self.eoc, **body)["id"]


@pytest.fixture
def room(cast, clock):
    return reuse(Room, cast)
