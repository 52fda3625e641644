"""What a merge carries over, in an order that lets each step refer to those before it."""

from django.db.models import Max

from core.access.actor import MACS
from core.journal import writing
from incidents.accountability.models import MissingPerson, RollCall, ZoneEntry
from incidents.accountability.roll_calls import begin_roll_call
from incidents.airspace.models import FlightRestriction
from incidents.attachments.models import Attachment
from incidents.board.board import Board
from incidents.callouts.models import CallOut, CallOutAnswer
from incidents.casualties.models import Hospital, Patient
from incidents.casualties.queries import patients_at
from incidents.channels.actions import identify_channel
from incidents.channels.models import Channel
from incidents.command.actions import establish_command
from incidents.command.queries import command_of
from incidents.demobilization.actions import set_opening
from incidents.demobilization.models import UNDER_WAY, Demobilization
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.finance.models import Claim, CostShare, Purchase, Rate, TimeCorrection
from incidents.hazards.models import Hazard
from incidents.improvements.models import ImprovementItem
from incidents.liaison.actions import mark_expected, mark_present
from incidents.liaison.models import Participation, Representative
from incidents.liaison.queries import taking_part
from incidents.log.models import LogEntry
from incidents.merging.actions import Merge, on_merge
from incidents.messages.models import GeneralMessage
from incidents.orders.models import Order
from incidents.organization.actions import fill
from incidents.organization.elements import add_element
from incidents.organization.queries import elements_of, staff_of
from incidents.plans.models import MedicalService
from incidents.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.requests.models import Fill, ResourceRequest
from incidents.requests.queries import next_number
from incidents.resources.models import CheckIn
from incidents.situation.models import Perimeter, SituationReport


@on_merge
def carry_agencies(merge: Merge) -> None:
    for part in taking_part(merge.duplicate):
        is_new = not taking_part(merge.true).filter(agency=part.agency).exists()
        mark = mark_present if part.status == Participation.Status.PRESENT else mark_expected
        # Jurisdiction is the true incident's own to work out, or its command's to give.
        role = part.role if is_new and part.role == Participation.Role.COOPERATING else ""
        mark(merge.actor, merge.true, part.agency, role)
    merge.move_all(Representative)


@on_merge
def carry_organization(merge: Merge) -> None:
    actor, true, board = merge.actor, merge.true, Board(merge.duplicate)
    for channel in merge.records(Channel):
        merge.counterparts[channel.id] = identify_channel(
            actor, true, channel.name, purpose=channel.purpose, frequency=channel.frequency
        )
    for element in board.elements.values():
        same = elements_of(true).filter(position=element.position)
        same = same.filter(name__iexact=element.name) if element.post.repeats else same
        # Two teams of one name are still two teams, and may be of different kinds.
        found = None if element.is_team else same.first()
        is_taken = elements_of(true).filter(name__iexact=element.name).exists()
        merge.counterparts[element.id] = found or add_element(
            actor,
            true,
            element.position,
            f"{element.name[:100]} ({merge.duplicate.number})" if is_taken else element.name,
            parent=merge.counterparts.get(element.parent_id),
            channel=merge.counterparts.get(element.channel_id),
            location=element.location,
            minimum=element.minimum,
        )
    for post in board.staff:
        led = merge.counterparts.get(post.element_id)
        there = staff_of(true).filter(position=post.position, element=led)
        if not there.exists() and not post.is_interim:
            fill(actor, true, post.position, led, post.person, capacity=post.capacity)


@on_merge
def carry_resources(merge: Merge) -> None:
    for unit in merge.records(CheckIn):
        merge.move(unit, element=merge.counterparts.get(unit.element_id))
    merge.move_all(Order, ZoneEntry, Demobilization)
    for plan in Demobilization.objects.filter(UNDER_WAY, incident=merge.true):
        set_opening(plan)


@on_merge
def carry_requests(merge: Merge) -> None:
    for request in merge.records(ResourceRequest):
        merge.move(request, number=next_number(merge.true))
        for stay in CheckIn.objects.filter(id__in=request.fills.values("check_in")):
            writing.amend(merge.actor, stay, {"order_number": request.order_number})
    merge.move_all(Fill, FlightRestriction)


@on_merge
def carry_papers(merge: Merge) -> None:
    merge.move_all(Attachment, Claim, GeneralMessage, MedicalService, Purchase, TimeCorrection)
    merge.move_all(ImprovementItem)


@on_merge
def carry_terms(merge: Merge) -> None:
    """Where both have agreed a rate or the shares, the true incident's stand."""
    standing = Rate.objects.filter(struck_at=None).order_by("created_at")
    agreed = set(standing.filter(scope_id=merge.true.id).values_list("agency", "kind"))
    for rate in standing.filter(scope_id=merge.duplicate.id):
        if (rate.agency_id, rate.kind) not in agreed:
            rate.scope_id = merge.true.id
            writing.save(merge.actor, rate, "merged", f"From {merge.duplicate}: {rate}")
    if not CostShare.objects.filter(incident=merge.true).exists():
        merge.move_all(CostShare)


@on_merge
def carry_command(merge: Merge) -> None:
    board = Board(merge.duplicate)
    if board.command and command_of(merge.true) is None:
        kept = {name: getattr(board.command, name) for name in ("radio_name", "post", "strategy")}
        establish_command(
            actor=MACS, incident=merge.true, person=board.commanders[0].person, **kept
        )


@on_merge
def carry_reports(merge: Merge) -> None:
    for entry in merge.records(LogEntry):
        merge.move(entry, f"{entry.text} ({entry.author_name}, in {merge.duplicate})")
    if not InitialReport.objects.filter(incident=merge.true).exists():
        merge.move_all(InitialReport)
    merge.move_all(ProgressReport, Hazard, CallOut, CallOutAnswer)
    for model, at in [(SituationReport, "as_of"), (Perimeter, "observed_at")]:
        # The duplicate's figures are never taken for the latest of an incident that has its own.
        latest = model._default_manager.filter(incident=merge.true).aggregate(at=Max(at))["at"]
        for record in merge.records(model).filter(**{f"{at}__lt": latest} if latest else {}):
            merge.move(record)
    for benchmark in merge.records(Benchmark):
        # With no element, it would speak for the whole incident.
        element = merge.counterparts.get(benchmark.element_id, benchmark.element)
        merge.move(benchmark, element=element)


@on_merge
def carry_emergencies(merge: Merge) -> None:
    board = Board(merge.duplicate)
    causes = [each.kind for each in board.emergencies if each.empties_the_zone]
    for emergency in merge.records(Emergency):
        merge.move(emergency, element=merge.counterparts.get(emergency.element_id))
    merge.move_all(EmergencyAcknowledgement, MissingPerson)
    # The true incident's roll calls say nothing of the crews that it has just gained.
    inside = ZoneEntry.objects.current().filter(incident=merge.true)
    if causes or (inside.exists() and Board(merge.true).latest_roll_call):
        begin_roll_call(MACS, merge.true, causes[0] if causes else RollCall.Cause.ROUTINE)


@on_merge
def carry_casualties(merge: Merge) -> None:
    for hospital in merge.records(Hospital):
        same = Hospital.objects.filter(incident=merge.true, name__iexact=hospital.name).first()
        merge.counterparts[hospital.id] = same or hospital
        if same is None:
            merge.move(hospital)
    for patient in merge.records(Patient):
        # Both are kept, and a person decides whether they are one patient.
        is_taken = patients_at(merge.true).filter(tag=patient.tag).exists()
        tag = f"{patient.tag[:25]}/{merge.duplicate.number}" if is_taken else patient.tag
        merge.move(patient, tag=tag, hospital=merge.counterparts.get(patient.hospital_id))
