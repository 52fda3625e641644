from tests.support.cast import id_in


class County:
    """A county EOC under a state's, a city that asks it for things, and a relief agency."""

    def __init__(self, cast):
        self.cast, admin = cast, cast.admin
        self.state = admin.post("eocs/", name="State EOC")["id"]
        self.eoc = admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])["id"]
        admin.post(f"eocs/{self.eoc}/set-parent/", parent=self.state)
        self.city, self.relief, office = (
            admin.post("agencies/", name=name, code=name[:4])["id"]
            for name in ["Millbrook", "Relief Society", "Emergency Office"]
        )
        self.clerk = admin.enroll("clerk", self.city)
        self.supplier = admin.enroll("supplier", self.relief, role="dispatcher")
        self.staff, self.state_staff = (admin.enroll(name, office) for name in ["staff", "state"])
        admin.post("eoc-members/", eoc=self.eoc, person=self.staff.person)
        admin.post("eoc-members/", eoc=self.state, person=self.state_staff.person)

    def request(self, **body):
        """As the city, ask the EOC for 200 cots, and return the request's address."""
        body = {"eoc": self.eoc, "item": "Cots", "quantity": 200, **body}
        return f"resource-requests/{self.clerk.post('resource-requests/', **body)['id']}/"

    def fill(self, request, **body):
        return f"fills/{self.staff.post('fills/', request=id_in(request), **body)['id']}/"

    def ask(self, request, **body):
        self.staff.post(f"{request}ask/", **{"agency": self.relief, **body})
        return f"fills/{self.fills(request)[-1]['id']}/"

    def fills(self, request):
        return self.staff.all(f"fills/?request={id_in(request)}")

    def progress(self, request, caller=None):
        now = (caller or self.staff).get(request)
        return tuple(now[n] for n in ("status", "outstanding", "asked", "committed", "arrived"))

    def stock(self, **body):
        body = {"agency": self.relief, "item": "cot", "quantity": 300, "location": "Depot", **body}
        return f"stock/{self.supplier.post('stock/', **body)['id']}/"

    def on_hand(self, stock):
        return self.supplier.get(stock)["quantity"]
