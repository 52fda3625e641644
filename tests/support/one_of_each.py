from base64 import b64encode
from uuid import UUID

from agencies.sign_on.actions import link_identity
from agencies.sign_on.models import IdentityProvider
from core.access.actor import COMMAND_LINE
from core.accounts.models import Account
from core.imports.actions import import_files
from incidents.operations.liaison.arrivals.actions import announce_arrival
from incidents.operations.liaison.arrivals.models import ArrivalLink
from tests.support.client import box, from_now
from tests.support.extracts import load, send_file, village
from tests.support.information import cap
from tests.support.planning import blank_pdf


def create_one_of_each(cast, try_first=lambda route, caller, body: None):
    """Fill the incident, handing each good request to `try_first` before it is sent."""

    def create(route, caller=cast.commander, **body):
        try_first(route, caller, body)
        return caller.post(f"{route}/", **body)["id"]

    here, admin, member = {"incident": cast.incident}, cast.admin, cast.member
    place = create("jurisdictions", admin, name="Birch County", code="B")
    agency = create("agencies", admin, name="Cedar Fire", code="C")
    create("authorities", admin, agency=agency, jurisdiction=cast.county)
    account = create("accounts", admin, username="new")
    create("memberships", admin, agency=agency, account=account)
    create("invitations", admin, agency=agency, name="Cedar dispatcher")
    create("tokens", admin, account=account)
    sign_on = {"name": "Cedar ID", "issuer": "https://id.invalid", "client_id": "macs"}
    provider = create("identity-providers", admin, agency=agency, client_secret="x", **sign_on)
    link_identity(
        account=Account.with_id(UUID(account)),
        provider=IdentityProvider.with_id(UUID(provider)),
        subject="new",
    )
    person = create("people", admin, agency=agency, name="Cedar chief")
    resource = create("resources", admin, agency=agency, name="Engine 9")
    import_files(actor=COMMAND_LINE, kind="agencies", files=[("a.csv", b"name,code\nOak Fire,OAK")])
    load(village())
    send_file(admin, b"<osm", size=100)
    create("incidents", agency=cast.agency, name="Mill")
    create("perimeters", geometry=box(0.1, 0.1, 0.2, 0.2), **here)
    create("situation-reports", acres=5, **here)
    create("commanders", person=person, **here)
    commander = cast.commander.all("commanders/")[0]["id"]
    create("recorders", commander=commander, account=member.account)
    create("named-accounts", account=member.account, **here)
    create("appointments", position="safety_officer", person=member.person, **here)
    aims = create("objective-sets", objectives=[{"text": "Hold the road"}], **here)
    cast.commander.post(f"objective-sets/{aims}/concur/", version=1)
    create("participations", agency_name="Gas Utility", **here)
    create("representatives", agency_name="Gas Utility", name="Duty engineer", **here)
    link = create("arrival-links", **here)
    secret = ArrivalLink.objects.get(pk=link).secret
    announce_arrival(secret=secret, name="Relief captain", agency_name="Relief Society")
    unit = create("check-ins", name="Engine 1", **here)
    create("crew-members", admin, resource=resource, person=person)
    create("qualifications", admin, person=person, position="safety_officer")
    create("initial-reports", unit="Engine 1", **here)
    create("progress-reports", tactics="Two lines in", **here)
    create("benchmarks", kind="contained", **here)
    create("channels", name="Tac 1", **here)
    create("elements", position="division_supervisor", name="A", **here)
    create("orders", check_in=unit, task="Hold the road")
    create("zone-entries", check_in=unit)
    create("road-closures", scope=here["incident"], points=[[40.1, -120.1], [40.1, -120.2]])
    create("map-features", kind="drop_point", latitude=0.5, longitude=0.5, **here)
    create("hazards", description="Wires down", **here)
    roll_call = create("roll-calls", **here)
    cast.commander.post(f"roll-calls/{roll_call}/answer/", check_in=unit, missing=["Driver"])
    emergency = create("emergencies", kind="emergency_traffic", **here)
    member.post(f"emergencies/{emergency}/acknowledge/")
    create("patients", tag="T1", category="minor", **here)
    create("hospitals", name="General", **here)
    create("call-outs", people=[member.person], **here)
    create("command-transfers", commander=commander, person=member.person, has_arrived=True)
    create("demobilizations", check_in=unit, release_at=from_now(hours=5))
    create_the_paperwork(cast, create, unit)
    create("improvement-items", observation="No spare batteries", **here)
    create("log-entries", text="Wind shift", **here)
    area = create("area-commands", admin, name="Basin", incidents=[cast.incident])
    create("area-appointments", admin, area_command=area, position="specialist", person=person)
    eoc = create("eocs", admin, name="EOC", jurisdictions=[cast.county, place])
    admin.post(f"eocs/{eoc}/set-priorities/", incidents=[cast.incident])
    create("eoc-members", admin, eoc=eoc, person=person)
    board = create("boards", admin, scope=f"eoc:{eoc}", name="Sandbag sites")
    row = create("board-rows", admin, board=board, cells={"name": "Mill Road"})
    create("board-links", admin, board=board, partner="Public Works", rows=[row])
    create_those_above(cast, create, area, eoc, person)
    create_the_eocs_own(cast, create, eoc, person)
    jic = create("jics", name="JIC", incidents=[cast.incident])
    create("jic-members", jic=jic, person=person)
    create_public_information(cast, create, jic, commander)
    create_a_restricted_incident(cast, create, area)


def create_public_information(cast, create, jic, commander):
    here, admin = {"incident": cast.incident}, cast.admin
    create("jic-sites", jic=jic, name="School")
    create("mailing-lists", jic=jic, name="Press", addresses=["press@example.org"])
    create("media-inquiries", jic=jic, outlet="Radio", question="Which roads?")
    create("rumours", jic=jic, text="The dam has gone")
    create("restricted-topics", name="The plant", **here)
    create("approval-delegations", commander=commander, person=cast.member.person)
    release = create("releases", title="Roads shut", body="Arson is likely.", **here)
    create("release-comments", release=release, text="Too short")
    create("agency-reviews", release=release, agency=cast.agency)
    cast.commander.post(f"releases/{release}/approve/", version=1)
    cast.commander.post(f"releases/{release}/clear-topics/", version=1, topics=["Cause"])
    zone = create("evacuation-zones", admin, name="A", geometry=box(0.4, 0.4, 0.5, 0.5))
    admin.post("evacuation-zones/", name="Spare", geometry=box(0.6, 0.6, 0.7, 0.7))
    cast.commander.post("evacuation-zones/set-status/", zones=[zone], status="warning", **here)

    alone = cast.commander.post("incidents/", name="Spill", agency=cast.agency)["id"]
    cast.commander.post(f"incidents/{alone}/establish-command/")
    cast.commander.post(f"jics/{jic}/add-incident/", incident=alone)
    notice = cast.commander.post("releases/", incident=alone, title="Stay in", body="Now.")["id"]
    area = {"geometry": box(0.1, 0.1, 0.2, 0.2), "area_description": "The yard"}
    admin.post(f"agencies/{cast.agency}/allow-publishing/")
    manager = admin.enroll("manager", cast.agency)
    center = admin.post("eocs/", name="Warning point", jurisdictions=[cast.county])["id"]
    admin.post("eoc-members/", eoc=center, person=manager.person, role="manager")
    for caller, verb, body in [
        (cast.commander, "set-alert", {"event": "SPW", **area}),
        (cast.commander, "approve", {"version": 2}),
        (manager, "approve", {"version": 2}),
        (cast.commander, "publish", {}),
    ]:
        caller.post(f"releases/{notice}/{verb}/", **body)
    admin.post("public-sites/configure/", phone="530-555-0142")
    create("received-alerts", admin, content=b64encode(cap("a")).decode())
    # Nothing here runs the schedule, so neither is ever called.
    create("alert-feeds", admin, name="Weather", url="https://weather.invalid/")
    create("webhooks", admin, account=cast.commander.account, url="https://hooks.invalid/")


def create_the_paperwork(cast, create, unit):
    here = {"incident": cast.incident}
    period = create("operational-periods", ends_at=from_now(hours=12), **here)
    plan = create("action-plans", operational_period=period)
    group = cast.commander.post("elements/", position="group_supervisor", name="Water", **here)
    create("work-assignments", action_plan=plan, element=group["id"], units=[unit])
    create("medical-services", kind="aid_station", name="Gate", **here)
    create("attachments", title="Map", content=b64encode(blank_pdf()).decode(), **here)
    version = cast.commander.get(f"action-plans/{plan}/")["version"]
    cast.commander.post(f"action-plans/{plan}/request-changes/", version=version, comment="More")
    create("general-messages", to_name="Supply", subject="Fuel", text="When?", **here)
    create("rates", scope=cast.incident, agency=cast.agency, unit_hour="90")
    times = {"starts_at": from_now(hours=-2), "ends_at": from_now(hours=-1)}
    create("time-corrections", check_in=unit, duty="work", reason="Travel", **times)
    create("purchases", description="Meals", amount="120.50", **here)
    create("equipment-rates", cast.admin, cost_code="8680", equipment="Fire engine", rate="160")
    create(
        "code-assignments", scope=cast.incident, agency=cast.agency, kind="dozer", cost_code="8680"
    )
    create("mileage", check_in=unit, miles="12")
    create("applicant-designations", agency=cast.other_agency, applicant=cast.agency, **here)
    create("cost-shares", parts={cast.agency: 1}, **here)
    create("claims", kind="damage", claimant="Orchard", description="A fence", **here)


def create_those_above(cast, create, area, eoc, person):
    here, admin, soon = {"incident": cast.incident}, cast.admin, from_now(days=3)
    create("agreements", admin, agency=cast.agency, jurisdiction=cast.county)
    create("coverage-minimums", admin, agency=cast.agency, kind="dozer", units=1)
    create("flight-restrictions", latitude=0.5, longitude=0.5, **here)
    request = create(
        "resource-requests", kind="engine", quantity=2, purpose="Hold the road", **here
    )
    engines = [
        admin.post("resources/", agency=cast.agency, name=name, kind="engine")["id"]
        for name in ["Engine 7", "Engine 8"]
    ]
    create("resource-requests", admin, eoc=eoc, item="Cots")
    create("stock", admin, agency=cast.agency, item="Cots", quantity=300)
    create("resource-types", admin, name="Swiftwater Rescue Team")
    create("fills", admin, request=request, resource=engines[0])
    cursor = admin.get(f"area-commands/{area}/recommendation/")["cursor"]
    plan = [{"request": request, "resource": engines[1]}]
    admin.post(f"area-commands/{area}/allocate/", assignments=plan, cursor=cursor)
    spare = cast.commander.post("check-ins/", name="Engine 2", **here)["id"]
    create("demobilization-approvals", check_in=spare)
    lent = cast.commander.post("check-ins/", name="Engine 3", **here)["resource"]
    create("recalls", admin, resource=lent)
    admin.post(f"area-commands/{area}/order-to-base/", agency=cast.agency, kind="dozer")
    create("area-periods", admin, area_command=area, ends_at=from_now(hours=12))
    create("meetings", admin, scope=area, title="Strategy", starts_at=soon)
    create("policy-issues", admin, scope=area, title="Close the highway")
    create("tasks", admin, scope=area, text="Call the railway", owner=person)
    create("shifts", admin, eoc=eoc, name="Night", starts_at=from_now(), ends_at=soon)

    other = admin.post("incidents/", name="Basin North", agency=cast.agency)["id"]
    team = create("teams", admin, agency=cast.agency, name="Team 1", type=3)
    create("team-members", admin, team=team, position="incident_commander", name="Team leader")
    terms = {"agency": cast.agency, "purpose": "Put it out", "expires_at": soon}
    delegation = create("delegations", admin, scope=other, **terms)
    create("mobilizations", admin, team=team, delegation=delegation, in_briefing="It is windy")
    part = admin.post("incidents/", name="Basin South", agency=cast.agency)["id"]
    create("complex-incidents", admin, complex=other, incident=part)


def create_the_eocs_own(cast, create, eoc, person):
    admin = cast.admin
    seat = create("eoc-seats", admin, eoc=eoc, name="Duty officer", checklist=["Test the radio"])
    admin.post(f"eoc-seats/{seat}/sign-in/", person=person)
    admin.post("eoc-seats/", eoc=eoc, name="Spare seat")
    create("eoc-periods", admin, eoc=eoc)
    create("eoc-objectives", admin, eoc=eoc, text="Open a shelter")
    entry = create("eoc-log-entries", admin, eoc=eoc, text="The mayor called")
    create("significant-events", admin, eoc=eoc, eoc_log_entry=entry)
    create("eoc-report-lists", admin, eoc=eoc, addresses=["board@example.org"])
    create("eoc-reports", admin, eoc=eoc)


def create_a_restricted_incident(cast, create, area):
    hidden = cast.commander.post("incidents/", name="Basin West", agency=cast.agency)["id"]
    cast.commander.post(f"incidents/{hidden}/establish-command/")
    cast.admin.post(f"area-commands/{area}/add-incident/", incident=hidden)
    cast.commander.post(f"incidents/{hidden}/restrict/", reason="A crime scene")
    cast.commander.post("resource-requests/", incident=hidden, kind="helicopter")
    create("emergency-accesses", cast.admin, incident=hidden, reason="An audit")
