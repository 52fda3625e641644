"""Hours, rates and Public Assistance summaries at one incident, in few words."""

from datetime import datetime
from decimal import Decimal
from io import BytesIO
from zoneinfo import ZoneInfo

from openpyxl import load_workbook

ZONE = "America/Denver"


def at(text):
    """A local time in 2025, written `10-27 08:00`."""
    return datetime.fromisoformat(f"2025-{text}").replace(tzinfo=ZoneInfo(ZONE)).isoformat()


class Disaster:
    def __init__(self, start, cast, **details):
        self.cast, self.start = cast, start
        self.fire = start(command=False, time_zone=ZONE, started_at=at("10-20 00:00"), **details)
        self.id, self.dispatch = self.fire.id, self.fire.dispatch

    def another(self, **details):
        return Disaster(self.start, self.cast, **details)

    def rate(self, **terms):
        return self.cast.admin.post("rates/", **{"scope": self.cast.agency} | terms)["id"]

    def code(self, cost_code, **which):
        given = {"scope": self.cast.agency, "cost_code": cost_code} | which
        return self.cast.admin.post("code-assignments/", **given)["id"]

    def works(self, name, begins, ends, *, waits_until=None, **details):
        unit = self.fire.unit(name, occurred_at=at(begins), **{"personnel": 1} | details)
        self.fire.order(unit, "Pump", occurred_at=at(waits_until or begins))
        self.fire.act("check-ins", unit, "release", occurred_at=at(ends))
        return unit

    def summaries(self, *also):
        """Each applicant's summary, after checking that they add up to the incidents' costs."""
        query = "&".join(f"also={each.id}" for each in also)
        found = self.dispatch.get(f"incidents/{self.id}/public-assistance/?{query}")
        costs = [self.dispatch.get(f"incidents/{each.id}/costs/") for each in [self, *also]]
        whole = Decimal(found["total"]) + Decimal(found["standby_total"])
        assert whole == sum(Decimal(each["total"]) for each in costs)
        return {each["applicant"]: each for each in found["applicants"]}

    def own(self, *also):
        return self.summaries(*also)[self.cast.agency]

    def workbook(self, query="", **options):
        reply = self.dispatch.send("GET", f"incidents/{self.id}/public-assistance.xlsx?{query}")
        assert reply.status_code == 200, reply.content
        return load_workbook(BytesIO(reply.content), **options)


def by_day(rows, **matching):
    """Total the quantities of the matching rows for each day, written `10-27`."""
    days = {}
    for row in rows:
        if matching.items() <= row.items():
            for day, quantity in row["by_day"].items():
                days[day[5:]] = days.get(day[5:], 0) + float(quantity)
    return days


def reasons(summary):
    return {(each["name"], each["needs"]) for each in summary["not_priced"]}
