"""An incident with all that a plan is made from."""

from base64 import b64encode
from io import BytesIO

from pypdf import PdfReader, PdfWriter

from tests.support.client import from_now


def blank_pdf(pages=1):
    writer, content = PdfWriter(), BytesIO()
    for _ in range(pages):
        writer.add_blank_page(612, 792)
    writer.write(content)
    return content.getvalue()


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


class Planning:
    def __init__(self, fire):
        self.fire, self.commander, self.dispatch = fire, fire.cast.commander, fire.dispatch
        aims = [{"text": "Hold Mill Road"}, {"text": "Empty the school"}]
        self.objectives = fire.add("objective-sets", objectives=aims)
        self.commander.post(f"objective-sets/{self.objectives}/concur/", version=1)
        fire.add("channels", name="Tac 1", frequency="154.265")
        self.unit = fire.unit("Engine 1", leader="Zoë Ångström", contact="555-0101")
        self.division = fire.element(
            "division_supervisor", "A", leader_name="José Núñez", channel_name="Tac 1"
        )
        fire.order(self.unit, "Lay hose", element=self.division)
        fire.add("medical-services", kind="hospital", name="General", travel_time="20 min")
        fire.add("operational-periods", ends_at=from_now(hours=12))
        self.present, self.coming = (each["id"] for each in fire.all("operational-periods"))

    def begin(self, period=None, **text):
        plan = self.dispatch.post("action-plans/", operational_period=period or self.present)["id"]
        self.edit(plan, **{"safety_message": "Mind the snags"} | text)
        return plan

    def edit(self, plan, by=None, **text):
        return (by or self.dispatch).patch(f"action-plans/{plan}/", **text)

    def assignments(self, plan):
        return self.dispatch.all(f"work-assignments/?action_plan={plan}&current=true")

    def approve(self, plan, by=None, **said):
        said = {"version": self.fire.get("action-plans", plan)["version"]} | said
        return (by or self.commander).send("POST", f"action-plans/{plan}/approve/", said).json()

    def gaps(self, plan):
        return {each["code"] for each in self.dispatch.get(f"action-plans/{plan}/check/")["gaps"]}

    def attach(self, content, title="Traffic plan"):
        body = {"incident": self.fire.id, "title": title, "content": b64encode(content).decode()}
        return self.dispatch.send("POST", "attachments/", body).json()

    def pdf(self, name="iap.pdf", by=None):
        reply = (by or self.commander).send("GET", f"incidents/{self.fire.id}/{name}")
        assert reply["Content-Type"] == "application/pdf", reply.text
        return reply.content

    @property
    def statuses(self):
        return [each["status"] for each in self.fire.all("action-plans")]
