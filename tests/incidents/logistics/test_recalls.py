import pytest
from django.test import Client

from core.accounts.models import Account
from tests.support.cast import id_in
from tests.support.client import from_now


@pytest.fixture
def engine(cast):
    """The outsider's engine, which is at an incident that the outsider cannot see."""
    engine = cast.outsider.post("resources/", agency=cast.other_agency, name="Engine 9")["id"]
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="Crime scene")
    return engine


def deployments(cast):
    return cast.outsider.all(f"agencies/{cast.other_agency}/deployments/")


def page(caller, address):
    client = Client()
    client.force_login(Account.objects.get(pk=caller.account))
    return client.get(address).content.decode()


def test_an_owner_finds_and_recalls_a_unit_from_a_restricted_incident(cast, engine):
    unit = cast.add("check-ins", resource=engine)
    [found] = deployments(cast)
    assert (found["resource"], found["incident"], found["recall"]) == (engine, None, None)
    shown = page(cast.outsider, f"/agencies/{cast.other_agency}/")
    assert "At an incident that you cannot see" in shown
    assert "recall-unit" in shown

    recall = cast.outsider.post("recalls/", resource=engine, reason="Fire at home")
    assert (recall["status"], deployments(cast)) == ("completed", [])
    assert cast.commander.get(unit)["status"] == "released"
    told = page(cast.commander, f"/incidents/{cast.incident}/")
    assert "Birch Fire has recalled Engine 9: Fire at home" in told
    learned = str(cast.outsider.all("events/")) + shown
    assert (cast.incident in learned, "Ridge" in learned) == (False, False)
    assert cast.outsider.refused("recalls/", resource=engine) == "not_deployed"


def test_only_the_owners_dispatchers_find_and_recall(cast, engine):
    cast.add("check-ins", resource=engine)
    for caller in [cast.commander, cast.admin.enroll("plain", cast.other_agency)]:
        assert caller.refused("recalls/", resource=engine) in {"forbidden", "not_found"}
        reply = caller.send("GET", f"agencies/{cast.other_agency}/deployments/")
        assert reply.status_code == 403


@pytest.mark.parametrize("ending", ["release", "repeat", "withdraw"])
def test_a_recall_from_the_hazard_zone_stands_as_a_demand(cast, engine, ending):
    unit = cast.add("check-ins", resource=engine)
    entry = cast.commander.post("zone-entries/", check_in=id_in(unit))["id"]
    recall = cast.outsider.post("recalls/", resource=engine)
    assert (recall["status"], cast.commander.get(unit)["released_at"]) == ("pending", None)
    assert "wants Engine 9 back" in page(cast.commander, f"/incidents/{cast.incident}/")
    assert "withdraw-recall" in page(cast.outsider, f"/agencies/{cast.other_agency}/")

    cast.commander.post(f"zone-entries/{entry}/end/")
    if ending == "release":
        cast.commander.post(f"{unit}release/")
    elif ending == "repeat":
        cast.outsider.post("recalls/", resource=engine)
    else:
        cast.outsider.post(f"recalls/{recall['id']}/withdraw/")
    [recall] = cast.outsider.all("recalls/")
    assert recall["status"] == ("withdrawn" if ending == "withdraw" else "completed")
    assert "recall_pending" not in cast.commander.advisories(cast.incident)


def test_a_unit_in_a_mayday_stays_accounted_for(cast, engine):
    unit = cast.add("check-ins", resource=engine)
    cast.add("emergencies", kind="mayday", check_in=id_in(unit))
    assert cast.outsider.post("recalls/", resource=engine)["status"] == "pending"
    assert "recall_pending" in cast.commander.advisories(cast.incident)


@pytest.mark.parametrize("route", ["check-ins", "representatives", "appointments", "crew"])
def test_a_person_is_recalled_however_they_are_there(cast, route):
    person = cast.outsider.post("people/", agency=cast.other_agency, name="Pat")["id"]
    if route == "crew":
        cast.add("check-ins", agency=cast.other_agency, name="Engine 9", crew=["Pat", "Sam"])
    else:
        post = {"position": "safety_officer"} if route == "appointments" else {}
        cast.admin.post(f"{route}/", incident=cast.incident, person=person, **post)
    assert person in [each["person"] for each in deployments(cast)]
    assert cast.outsider.post("recalls/", person=person)["status"] == "completed"
    assert person not in [each["person"] for each in deployments(cast)]
    assert "resource_recalled" in cast.commander.advisories(cast.incident)


def test_a_recall_never_leaves_an_incident_without_command(cast):
    recall = cast.admin.post("recalls/", person=cast.commander.person)
    assert recall["status"] == "pending"
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert cast.admin.get(f"recalls/{recall['id']}/")["status"] == "completed"


def test_a_recall_from_an_exercise_leaves_the_real_check_in(cast, engine):
    drill = cast.admin.post("incidents/", name="Drill", agency=cast.agency, nature="exercise")["id"]
    cast.admin.post("check-ins/", incident=drill, resource=engine)
    cast.add("check-ins", resource=engine)
    cast.outsider.post("recalls/", resource=engine, is_exercise=True)
    assert [each["is_exercise"] for each in deployments(cast)] == [False]


@pytest.mark.parametrize("ending", ["release", "recall now"])
def test_a_lender_asks_for_a_unit_back_by_a_time(basin, cast, ending):
    copter = basin.unit("Copter 1")
    unit = cast.add("check-ins", resource=copter)
    assert basin.lender.refused("recalls/", resource=copter, due_at=from_now(hours=-1)) == "invalid"
    recall = basin.lender.post("recalls/", resource=copter, due_at=from_now(hours=2))
    assert (recall["status"], cast.commander.get(unit)["released_at"]) == ("pending", None)
    assert "wants Copter 1 back by" in basin.advisories(basin.ridge)["recall_pending"]
    assert "Plan release" in page(cast.commander, f"/incidents/{basin.ridge}/")
    assert "Wanted back by" in page(basin.lender, f"/agencies/{cast.other_agency}/")
    assert "recall_overdue" not in basin.advisories(basin.ridge)
    basin.wait(hours=3)
    assert "recall_overdue" in basin.advisories(basin.ridge)
    assert cast.commander.get(unit)["released_at"] is None

    if ending == "release":
        # Area command cannot keep what its owner wants back, so it is not asked.
        cast.commander.post(f"{unit}release/")
    else:
        basin.lender.post("recalls/", resource=copter)
    assert basin.get("recalls", recall["id"])["status"] == "completed"
    assert not {"recall_pending", "recall_overdue"} & basin.advisories(basin.ridge).keys()


def test_a_recall_follows_a_unit_that_is_moved_instead_of_sent_home(basin):
    engine = basin.unit("Engine 9", kind="engine")
    unit = basin.dispatch.post("check-ins/", incident=basin.ridge, resource=engine)["id"]
    recall = basin.lender.post("recalls/", resource=engine, due_at=from_now(hours=2))["id"]
    basin.dispatch.post(f"check-ins/{unit}/move/", incident=basin.creek)
    assert basin.get("recalls", recall)["status"] == "pending"
    assert "recall_pending" in basin.advisories(basin.creek)
    assert "recall_pending" not in basin.advisories(basin.ridge)


def test_a_lender_recalls_all_of_its_units_at_once(basin, cast):
    own = basin.lender.post("incidents/", name="Car fire", agency=cast.other_agency)["id"]
    for name, fire in {"A": basin.ridge, "B": basin.ridge, "C": basin.creek, "D": own}.items():
        unit = basin.admin.post("check-ins/", incident=fire, resource=basin.unit(name))["id"]
        if name == "B":
            basin.admin.post("zone-entries/", check_in=unit)
    address = f"agencies/{cast.other_agency}/recall-units/"
    assert basin.dispatch.refused(address) == "forbidden"

    basin.lender.post(address, incident=basin.creek, reason="Fire at home")
    assert [each["name"] for each in deployments(cast) if each["resource"]] == ["A", "B", "D"]
    assert basin.lender.refused(address, is_exercise=True) == "not_deployed"
    basin.lender.post(address)
    left = {each["name"]: bool(each["recall"]) for each in deployments(cast) if each["resource"]}
    assert left == {"B": True, "D": False}
