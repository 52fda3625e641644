"""An incident under a chosen profile, worked through the API in few words."""

from datetime import timedelta

from core.deadlines.sweep import sweep


class Fire:
    """The lead agency's dispatcher keeps the record, unless another caller is named."""

    def __init__(self, cast, clock, profile="nims", command=True, **details):
        self.cast, self.clock = cast, clock
        cast.admin.post(f"agencies/{cast.agency}/choose-profile/", profile=profile)
        self.dispatch = cast.dispatcher
        self.id = self.dispatch.post("incidents/", name="Mill", agency=cast.agency, **details)["id"]
        if command:
            self.do("establish-command", person=cast.commander.person, post="Lot")

    def do(self, verb, by=None, **body):
        return (by or self.dispatch).post(f"incidents/{self.id}/{verb}/", **body)

    def refuses(self, verb, by=None, **body):
        return (by or self.dispatch).refused(f"incidents/{self.id}/{verb}/", **body)

    def add(self, route, by=None, **body):
        return (by or self.dispatch).post(f"{route}/", incident=self.id, **body)["id"]

    def refuses_to_add(self, route, by=None, **body):
        return (by or self.dispatch).refused(f"{route}/", incident=self.id, **body)

    def act(self, route, record, verb, by=None, **body):
        return (by or self.dispatch).post(f"{route}/{record}/{verb}/", **body)

    def refuses_to(self, route, record, verb, by=None, **body):
        return (by or self.dispatch).refused(f"{route}/{record}/{verb}/", **body)

    def get(self, route, record):
        return self.dispatch.get(f"{route}/{record}/")

    def all(self, route, query=""):
        return self.dispatch.all(f"{route}/?incident={self.id}&{query}")

    @property
    def board(self):
        return self.dispatch.get(f"incidents/{self.id}/board/")

    @property
    def command(self):
        return self.board["command"]["id"]

    @property
    def commander(self):
        return self.board["commanders"][0]

    def person(self, name, grade="", agency=None):
        added = {"agency": agency or self.cast.agency, "name": name, "grade": grade}
        return self.cast.admin.post("people/", **added)["id"]

    def unit(self, name, **details):
        return self.add("check-ins", name=name, **{"kind": "engine", "personnel": 3} | details)

    def units(self, count, **details):
        first = len(self.all("check-ins")) + 1
        return [self.unit(f"Engine {n}", **details) for n in range(first, first + count)]

    def element(self, position, name=None, **details):
        return self.add("elements", position=position, **details | ({"name": name} if name else {}))

    def order(self, unit, task, by=None, **details):
        given = {"check_in": unit, "task": task, "is_read_back": True} | details
        return (by or self.dispatch).post("orders/", **given)["id"]

    def enter(self, unit, **details):
        return self.dispatch.post("zone-entries/", check_in=unit, **details)["id"]

    def offer(self, person, **details):
        offered = {"commander": self.commander["id"], "person": person, "has_arrived": True}
        return self.dispatch.post("command-transfers/", **offered | details)

    def transfer(self, person, **acceptance):
        offer = self.offer(person)
        blank = {item: "Nothing more" for item, said in offer["briefing"].items() if not said}
        self.act("command-transfers", offer["id"], "brief", briefing=blank)
        self.act("command-transfers", offer["id"], "accept", **acceptance)
        return self.act("command-transfers", offer["id"], "announce")

    def answer(self, by=None, **said):
        return self.act("roll-calls", self.board["roll_call"]["id"], "answer", by, **said)

    def answer_for_post_holders(self):
        for each in self.board["roll_call"]["post_holders"]:
            if not each["answered_at"]:
                self.answer(person=each["person"])

    def find_everyone(self, by=None):
        for each in self.board["missing_persons"]:
            self.act("missing-persons", each["id"], "found", by)

    def wait(self, minutes):
        self.clock.shift(timedelta(minutes=minutes))
        sweep()

    @property
    def advisories(self):
        standing = self.dispatch.all(f"advisories/?scope={self.id}&status=open")
        return {each["code"]: each["message"] for each in standing}
