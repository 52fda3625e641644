"""Three fires under an area command that compete for too few helicopters and strike teams."""

from agencies.inventory.actions import add_resource
from agencies.jurisdictions.models import Jurisdiction
from agencies.mutual_aid.actions import record_agreement, set_minimum
from agencies.positions.actions import qualify
from agencies.teams.actions import add_to_roster, form_team
from agencies.teams.models import Team
from areacommand.bases.actions import order_to_base
from areacommand.delegations.actions import sign_delegation
from areacommand.mobilization.actions import mobilize
from areacommand.oversight.actions import check_off_area_duty, establish_area_command
from areacommand.oversight.models import AreaCommand
from areacommand.policy.actions import raise_issue
from areacommand.priorities.actions import set_priorities
from areacommand.staff.actions import appoint
from areacommand.tasking.actions import assign_task
from console.demo.cast import Agencies, Cast, earlier, hours_from_now, open_exercise, person_of
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.logistics.requests.actions import request_resources
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.command.objectives.actions import adopt, propose_objectives
from incidents.operations.command.situation.actions import report_situation
from incidents.operations.command.transfers.actions import announce
from incidents.operations.command.transfers.models import CommandTransfer
from incidents.operations.organization.channels.actions import add_channel
from incidents.planning.meetings.actions import schedule_meeting
from mac.eoc.shifts.actions import plan_shift, take_over
from mac.eoc.staffing import actions as eocs
from mac.eoc.staffing.models import Eoc

# Each row has the agency, call sign, kind, type and station coordinates.
FLEET = [
    ("TFS", "Helicopter 301", "helicopter", 1, 40.9, -120.6),
    ("TFS", "Helicopter 302", "helicopter", 2, 40.1, -119.6),
    ("TFS", "Helicopter 303", "helicopter", 2, 39.6, -120.3),
    ("TFS", "Helicopter 304", "helicopter", 3, 40.6, -119.9),
    ("TFS", "Strike Team 9210", "strike_team", 3, 40.7, -120.1),
    ("OES", "Strike Team 1250", "strike_team", 1, 39.8, -120.2),
    ("OES", "Strike Team 1251", "strike_team", 3, 40.3, -119.2),
]
ROSTER = [
    ("incident_commander", "primary", "Lena Hartog", "TFS"),
    ("safety_officer", "primary", "Carl Imrie", "ALF"),
    ("operations_chief", "primary", "Dev Amin", "TFS"),
    ("operations_chief", "alternate", "Jo Pellerin", "BRF"),
    ("planning_chief", "primary", "Mara Voss", "OES"),
    ("planning_chief", "trainee", "Ike Sandoval", "ALF"),
]


def play(
    admin: Actor, cast: Cast, agencies: Agencies, state: Jurisdiction, fires: list[Incident]
) -> None:
    ridge, quarry = fires
    canyon = _canyon_fire(admin, agencies)
    _add_mutual_aid_resources(admin, agencies, state)
    area = establish_area_command(
        actor=cast["eoc"],
        name="Tamarack Area Command",
        base="Millbrook Fairgrounds",
        objectives=["Keep Highway 9 open for evacuation.", "Hold one helicopter for new starts."],
        incidents=[ridge, quarry, canyon],
    )
    chief = cast["area"]
    appoint(
        actor=cast["eoc"], area_command=area, position="area_commander", person=person_of(chief)
    )
    set_priorities(actor=chief, centre=area)
    order_to_base(
        actor=chief, area_command=area, agency=agencies["TFS"], kind="water_tender", quantity=2
    )
    _mobilize_team(admin, cast, agencies, area, canyon)
    for actor, fire, kind, minimum_type, quantity, hours, purpose in [
        (cast["commander"], ridge, "helicopter", 2, 2, 1, "Water drops above Larch Hollow"),
        (cast["commander"], ridge, "strike_team", 3, 2, 2, "Structure protection"),
        (admin, canyon, "helicopter", 1, 1, 2, "The east rim is too steep for crews"),
        (admin, canyon, "strike_team", 3, 1, 4, "Hold the camp road"),
        (cast["commander3"], quarry, "helicopter", None, 2, 3, "Cool the north flank"),
        (cast["commander3"], quarry, "strike_team", None, 1, 6, "Night shift"),
    ]:
        need = {"kind": kind, "type": minimum_type, "quantity": quantity, "purpose": purpose}
        request_resources(
            actor=actor, incident=fire, needed_by=hours_from_now(hours), days=3, **need
        )
    for fire in (quarry, canyon):
        add_channel(actor=admin, incident=fire, name="Tac 5", frequency="154.295")
    for duty in range(4):
        check_off_area_duty(actor=chief, area_command=area, duty=duty)
    schedule_meeting(
        actor=chief, scope=area, title="Strategy, with all commanders", starts_at=hours_from_now(3)
    )
    raise_issue(
        actor=chief, scope=area, title="Night flying", decision="None, because of the smoke."
    )


def run_the_eoc(
    admin: Actor, cast: Cast, agencies: Agencies, eoc: Eoc, first: list[Incident]
) -> None:
    manager = cast["eoc"]
    eocs.activate(actor=manager, eoc=eoc, activation="partial", reason="Fires and a flood")
    for code in ("ALF", "BRF", "TFS"):
        eocs.add_agency(actor=manager, eoc=eoc, agency=agencies[code])
    eocs.open_department_center(actor=manager, eoc=eoc, department=agencies["ALS"])
    reason = "Ridge is moving fastest, and Mill Street has people inside."
    set_priorities(actor=manager, centre=eoc, incidents=first, reason=reason)
    raise_issue(actor=manager, scope=eoc, title="Ask the governor for a proclamation?")
    task = "Ask the railroad to hold trains at Millbrook"
    assign_task(
        actor=manager, scope=eoc, owner=person_of(manager), text=task, due_at=hours_from_now(2)
    )
    staff = list(eoc.members.all())
    day = plan_shift(
        actor=manager,
        eoc=eoc,
        name="Shift A",
        starts_at=hours_from_now(-1),
        ends_at=hours_from_now(11),
        members=staff,
    )
    plan_shift(
        actor=manager,
        eoc=eoc,
        name="Shift B",
        starts_at=hours_from_now(11),
        ends_at=hours_from_now(23),
    )
    take_over(actor=manager, shift=day, notes="The wind is expected to drop after dark.")


def _canyon_fire(admin: Actor, agencies: Agencies) -> Incident:
    at_first = earlier(admin, minutes=200)
    fire = open_exercise(at_first, agencies["BRF"], "Canyon Fire", "wildland_fire", 40.14, -119.78)
    establish_command(
        actor=at_first, incident=fire, name="Paul Renner", post="Canyon ranger station"
    )
    report_situation(
        actor=earlier(admin, minutes=70),
        incident=fire,
        acres=1900,
        percent_contained=5,
        growth_potential="high",
        people_threatened=45,
        summary="Backing toward the youth camp.",
    )
    return fire


def _add_mutual_aid_resources(admin: Actor, agencies: Agencies, state: Jurisdiction) -> None:
    for code, name, kind, type_, latitude, longitude in FLEET:
        station = {"latitude": latitude, "longitude": longitude}
        add_resource(
            actor=admin, agency=agencies[code], name=name, kind=kind, type=type_, **station
        )
    record_agreement(actor=admin, agency=agencies["TFS"], jurisdiction=state)
    record_agreement(actor=admin, agency=agencies["OES"], jurisdiction=state, is_automatic=True)
    set_minimum(actor=admin, agency=agencies["TFS"], kind="helicopter", units=1)


def _mobilize_team(
    admin: Actor, cast: Cast, agencies: Agencies, area: AreaCommand, fire: Incident
) -> None:
    executive, chief = cast["executive"], cast["area"]
    source = sign_delegation(
        actor=executive,
        scope=area,
        agency=agencies["BRF"],
        purpose="Manage the wildland fires in Brackenmoor County.",
        limits="No dozer line in the Millbrook watershed.",
        cost_ceiling=2_000_000,
        expires_at=hours_from_now(14 * 24),
    )
    delegation = sign_delegation(
        actor=chief,
        scope=fire,
        source=source,
        purpose="Keep the Canyon Fire out of the youth camp, and contain it.",
        limits=source.limits,
        cost_ceiling=600_000,
        expires_at=hours_from_now(7 * 24),
    )
    briefing = "The camp has 45 children and two buses. The road is one lane."
    mobilize(
        actor=chief, team=_form_teams(admin, agencies), delegation=delegation, in_briefing=briefing
    )
    announce(actor=admin, command_transfer=CommandTransfer.objects.get(incident=fire))
    objectives = [
        {"text": "Move everyone out of the youth camp.", "priority": "life_safety"},
        {"text": "Hold the fire west of the rim.", "priority": "stabilization"},
    ]
    adopt(
        actor=executive,
        objective_set=propose_objectives(actor=executive, incident=fire, objectives=objectives),
    )


def _form_teams(admin: Actor, agencies: Agencies) -> Team:
    first, second = (
        form_team(
            actor=admin,
            agency=agencies["TFS"],
            name=name,
            type=2,
            on_call_from=hours_from_now(days * 24),
        )
        for name, days in [("Tamarack Team 1", -2), ("Tamarack Team 2", 5)]
    )
    add_to_roster(actor=admin, team=second, position="incident_commander", name="Anne Kovach")
    for position, standing, name, code in ROSTER:
        member = add_to_roster(
            actor=admin,
            team=first,
            name=name,
            agency=agencies[code],
            position=position,
            standing=standing,
        )
        if code == "TFS":
            days = -30 if name == "Dev Amin" else 400
            qualify(
                actor=admin,
                person=member.person,
                position=position,
                expires_at=hours_from_now(days * 24),
            )
    return first
