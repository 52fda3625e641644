"""A row of zones in Cedar County, with an incident that can give them a status."""

from django.test import Client

from tests.support.client import box
from tests.support.information import Desk, Draft, said_in, valid_cap

POPULATIONS = {"A": 1200, "B": 300, "C": 45, "D": None}


def zone_box(place, south=40.2):
    """The zones lie side by side, from west to east."""
    west = -120.6 + place / 50
    return box(round(west, 2), south, round(west + 0.02, 2), round(south + 0.02, 2))


class Zones(Desk):
    def __init__(self, cast, clock, **details):
        super().__init__(cast, clock, **details)
        known = {each["name"]: each["id"] for each in self.admin.all("evacuation-zones/")}
        self.zones = {
            name: known.get(name) or self.draw(name, zone_box(place), population=population)
            for place, (name, population) in enumerate(POPULATIONS.items())
        }

    def draw(self, name, geometry, **details):
        return self.admin.post("evacuation-zones/", name=name, geometry=geometry, **details)["id"]

    def body(self, names, status, **more):
        chosen = [self.zones[each] for each in names]
        return {"incident": self.id, "zones": chosen, "status": status, **more}

    def set(self, names, status, by=None, **more):
        body = self.body(names, status, **more)
        return Draft(self, (by or self.pio).post("evacuation-zones/set-status/", **body)["id"])

    def issue(self, names, status, **more):
        notice = self.set(names, status, **more).approve()
        assert notice["status"] == "published"
        return notice

    def statuses(self, query=""):
        listed = self.pio.all(f"evacuation-zones/statuses/{query}")
        return {each["name"]: each["status"] for each in listed}

    def public(self, path):
        return Client().get(f"/public/{path}")

    def headlines(self):
        """The titles that the public can read."""
        listed = self.admin.all("releases/?status=published")
        return sorted(each["title"] for each in listed)

    def alerts(self, root=""):
        """The valid CAP documents that the public can fetch, oldest first."""
        replies = [self.public(f"{root}alerts/{m['id']}.xml") for m in self.messages()]
        return [valid_cap(each.content) for each in replies if each.status_code == 200]

    def feed(self):
        """Each current message's type, response and area."""
        names = ["msgType", "responseType", "areaDesc"]
        return [tuple(said_in(each, name)[0] for name in names) for each in self.alerts()]

    def messages(self):
        return self.admin.all("alert-messages/")
