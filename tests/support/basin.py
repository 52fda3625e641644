"""Three fires under one area command in a county with an EOC, worked through the API."""

from datetime import timedelta

from core.deadlines.sweep import sweep
from tests.support.client import from_now


class Basin:
    """Alder Fire leads every incident. Birch Fire lends, and the outsider is its administrator."""

    def __init__(self, cast, clock):
        self.cast, self.clock, self.admin = cast, clock, cast.admin
        admin = cast.admin
        self.dispatch = admin.enroll("dispatcher", cast.agency, role="dispatcher")
        self.executive = admin.enroll("executive", cast.agency, role="executive")
        self.lender = cast.outsider
        self.state = admin.post("agencies/", name="State Emergency", code="OES")["id"]
        self.duty, self.chief, self.planner = (
            admin.enroll(name, self.state) for name in ["duty", "chief", "planner"]
        )
        self.eoc = admin.post("eocs/", name="County EOC", jurisdictions=[cast.county])["id"]
        admin.post("eoc-members/", eoc=self.eoc, person=self.duty.person, role="manager")
        self.ridge, self.creek, self.mesa = cast.incident, self.open("Creek"), self.open("Mesa")
        self.fires = [self.ridge, self.creek, self.mesa]
        self.id = self.duty.post(
            "area-commands/", name="Basin", incidents=self.fires, base="Armory"
        )["id"]
        self.address = f"area-commands/{self.id}/"
        for who, position in [(self.chief, "area_commander"), (self.planner, "planning_chief")]:
            self.duty.post(
                "area-appointments/", area_command=self.id, position=position, person=who.person
            )

    def open(self, name, **details):
        at = {"latitude": 0.5, "longitude": 0.5} | details
        fire = self.dispatch.post("incidents/", name=name, agency=self.cast.agency, **at)["id"]
        self.dispatch.post(f"incidents/{fire}/establish-command/", name=f"{name} captain")
        return fire

    def agree(self, **terms):
        terms = terms if "jurisdiction" in terms else {"borrower": self.cast.agency} | terms
        return self.lender.post("agreements/", agency=self.cast.other_agency, **terms)["id"]

    def unit(self, name, km=10, kind="helicopter", own=False, **details):
        """Its station is so many kilometres north of the fires."""
        agency = self.cast.agency if own else self.cast.other_agency
        at = {"latitude": 0.5 + km / 111.195, "longitude": 0.5}
        return self.admin.post("resources/", agency=agency, name=name, kind=kind, **at | details)[
            "id"
        ]

    def request(self, incident, kind="helicopter", hours=None, **details):
        details |= {"needed_by": from_now(hours=hours)} if hours else {}
        return self.dispatch.post("resource-requests/", incident=incident, kind=kind, **details)[
            "id"
        ]

    def get(self, route, record):
        return self.admin.get(f"{route}/{record}/")

    def progress(self, request):
        now = self.get("resource-requests", request)
        return now["status"], now["asked"], now["committed"], now["arrived"]

    def fills(self, request, status=""):
        return [each["id"] for each in self.admin.all(f"fills/?request={request}&status={status}")]

    def recommend(self, query=""):
        return self.chief.get(f"{self.address}recommendation/?{query}")

    def sends(self, query=""):
        return {each["name"]: each["incident"] for each in self.recommend(query)["assignments"]}

    def approve(self, plan):
        body = {"assignments": plan["assignments"], "cursor": plan["cursor"]}
        return self.chief.send("POST", f"{self.address}allocate/", body)

    def report(self, incident, **figures):
        self.dispatch.post("situation-reports/", incident=incident, **figures)

    def advisories(self, scope=None):
        standing = self.admin.all(f"advisories/?scope={scope or self.id}&status=open")
        return {each["code"]: each["message"] for each in standing}

    def wait(self, **length):
        self.clock.shift(timedelta(**length))
        sweep()
