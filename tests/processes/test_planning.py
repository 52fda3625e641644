from tests.processes.installation import eventually
from tests.support.client import from_now
from tests.support.planning import pages_of


def test_the_schedule_rolls_a_period_over_and_puts_its_plan_in_force(installation):
    """In the cluster, that is Celery's beat and two workers on Redis."""
    admin = installation.administrator(installation.serve())
    agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]
    chief = admin.enroll("chief", agency)
    fire = chief.post("incidents/", name="Ridge", agency=agency)["id"]
    chief.post(f"incidents/{fire}/establish-command/")
    first = chief.post("operational-periods/", incident=fire, ends_at=from_now(hours=12))
    coming = chief.all("operational-periods/")[1]["id"]
    plan = chief.post("action-plans/", operational_period=coming)
    chief.post(f"action-plans/{plan['id']}/approve/", version=1, comment="A drill")
    chief.patch(f"operational-periods/{first['id']}/", ends_at=from_now(seconds=3))
    for command in ["worker", "worker", "beat"] if installation.database_url else []:
        installation.start(command)

    eventually(lambda: chief.all("action-plans/?status=in_force"))
    assert [each["status"] for each in chief.all("action-plans/")] == ["in_force", "draft"]
    told = [each["type"] for each in admin.all("events/")]
    assert (told.count("operational_period.ended"), told.count("action_plan.took_effect")) == (1, 1)
    printed = chief.send("GET", f"incidents/{fire}/iap.pdf").content
    assert "No. 2" in pages_of(printed)[0]
