"""An EOC with its ready-made boards and one person in each role."""


class Boards:
    def __init__(self, cast):
        self.cast, admin = cast, cast.admin
        self.eoc = admin.post("eocs/", name="Alder County EOC", jurisdictions=[cast.county])["id"]
        self.manager, self.staff, self.pio = (self._join(r) for r in ["manager", "staff", "pio"])
        self.ids = {e["kind"]: e["id"] for e in self.staff.all(f"boards/?scope=eoc:{self.eoc}")}

    def _join(self, role):
        caller = self.cast.admin.enroll(role, self.cast.other_agency)
        self.cast.admin.post("eoc-members/", eoc=self.eoc, person=caller.person, role=role)
        return caller

    def address(self, kind):
        return f"boards/{self.ids[kind]}/"

    def add(self, kind, **cells):
        """As a staff member, add a row, and return its address."""
        row = self.staff.post("board-rows/", board=self.ids[kind], cells=cells)
        return f"board-rows/{row['id']}/"

    def rows(self, kind):
        return self.staff.all(f"board-rows/?board={self.ids[kind]}")

    def totals(self, kind):
        return self.staff.get(f"{self.address(kind)}totals/")
