"""An incident under two commanders, with a PIO, worked through the API in few words."""

from datetime import timedelta
from functools import cache

from lxml import etree

from core.deadlines.sweep import sweep
from tests.services import shared_file
from tests.support.client import box, from_now

BLANKS = {"area": "Larch Hollow", "route": "Mill Road", "shelter": "the school"}
ON_PHONES = {"wireless_handling": "Imminent Threat"}
DRAWN = {"geometry": box(-120.6, 40.2, -120.5, 40.3), "area_description": "Larch Hollow"}
SENT = "2025-01-07T10:00:00-08:00"
OVER_THE_FIRE = "<polygon>40.2,-120.6 40.3,-120.6 40.3,-120.5 40.2,-120.5 40.2,-120.6</polygon>"


class Desk:
    def __init__(self, cast, clock, **details):
        self.cast, self.clock, admin = cast, clock, cast.admin
        self.first, self.second, self.pio = cast.commander, cast.outsider, cast.member
        self.counties = [
            self._county("Cedar County", "99001", box(-121, 40, -120, 41)),
            self._county("Dogwood County", "99003", box(-120, 40, -119, 41)),
        ]
        where = {"latitude": 40.25, "longitude": -120.55, "time_zone": "America/Los_Angeles"}
        self.id = self.first.post(
            "incidents/", name="Mill Fire", agency=cast.agency, **where | details
        )["id"]
        self.first.post(f"incidents/{self.id}/establish-command/")
        self.add("participations", agency=cast.other_agency, role="jurisdictional")
        self.add("commanders", person=self.second.person)
        self.add("appointments", position="public_information_officer", person=self.pio.person)
        self.admin = admin

    def _county(self, name, code, boundary):
        known = self.cast.admin.all(f"jurisdictions/?search={code}")
        made = {"name": name, "code": code, "kind": "county", "boundary": boundary}
        return (known[0] if known else self.cast.admin.post("jurisdictions/", **made))["id"]

    def add(self, route, by=None, **body):
        return (by or self.first).post(f"{route}/", incident=self.id, **body)["id"]

    def draft(self, **wording):
        plain = {} if "standard" in wording else {"title": "Roads shut", "body": "Stay away."}
        return Draft(self, self.add("releases", self.pio, **plain | wording))

    def evacuation(self, **terms):
        notice = self.draft(standard="evacuation_order", values=BLANKS)
        notice.do("set-alert", event="EVI", **terms or ON_PHONES | DRAWN)
        return notice

    def open_jic(self):
        return self.pio.post("jics/", name="Mill JIC", incidents=[self.id])["id"]

    def seat_of(self, commander):
        seats = self.first.all(f"commanders/?incident={self.id}")
        return next(each["id"] for each in seats if each["person"] == commander.person)

    def transfer_command(self):
        """The first commander hands over to someone new, who is returned."""
        relief = self.admin.enroll("relief", self.cast.agency)
        seat = self.seat_of(self.first)
        offer = self.first.post(
            "command-transfers/", commander=seat, person=relief.person, has_arrived=True
        )
        path = f"command-transfers/{offer['id']}/"
        self.first.post(f"{path}brief/", briefing=dict.fromkeys(offer["briefing"], "As it stands"))
        relief.post(f"{path}accept/")
        return relief

    def report(self, **figures):
        """A commander's own is approved as it is made."""
        self.add("situation-reports", **figures)

    def wait(self, **length):
        self.clock.shift(timedelta(**length))
        sweep()

    @property
    def advisories(self):
        return self.admin.advisories(self.id)


class Draft:
    """A release. The PIO acts on it, unless another caller is named."""

    def __init__(self, desk, id):
        self.desk, self.id, self.path = desk, id, f"releases/{id}/"

    def __getitem__(self, field):
        return self.desk.admin.get(self.path)[field]

    def do(self, verb, by=None, **body):
        return (by or self.desk.pio).post(f"{self.path}{verb}/", **body)

    def refuses(self, verb, by=None, **body):
        return (by or self.desk.pio).refused(f"{self.path}{verb}/", **body)

    def edit(self, **wording):
        return self.desk.pio.patch(self.path, **wording)

    def approve(self, *commanders):
        for each in commanders or [self.desk.first, self.desk.second]:
            self.do("approve", each, version=self["version"])
        return self

    def publish(self, **body):
        self.approve().do("publish", **body)
        return self

    def correct(self):
        return Draft(self.desk, self.do("correct")["id"])

    @property
    def flaws(self):
        found = self.desk.pio.get(f"{self.path}check/")["flaws"]
        return {each["code"]: each["blocks"] for each in found}


@cache
def cap_schema():
    return etree.XMLSchema(file=shared_file("cap/schema/CAP-v1.2.xsd"))


def valid_cap(content):
    document = etree.fromstring(content)
    cap_schema().assertValid(document)
    return document


def said_in(element, name):
    return [each.text for each in element.iter(f"{{*}}{name}")]


def cap(name, kind="Alert", about=(), area=OVER_THE_FIRE, sender="nws", status="Actual"):
    """Another authority's message, which refers to those it is `about` in another zone."""
    references = " ".join(f"nws,{each},2025-01-07T18:00:00-00:00" for each in about)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
    <alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
    <identifier>{name}</identifier><sender>{sender}</sender><sent>{SENT}</sent>
    <status>{status}</status><msgType>{kind}</msgType><scope>Public</scope>
    <references>{references}</references>
    <info><event>Cañon wind</event><expires>{from_now(hours=1)}</expires>
    <area><areaDesc>Hills</areaDesc>{area}</area></info></alert>""".encode()
