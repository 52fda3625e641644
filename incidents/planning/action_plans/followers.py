from django.utils import timezone

from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows, follows_within
from core.prepared import fetch
from core.records import Record
from incidents.base.attachments.models import Attachment
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.mapping.models import MapFeature
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.safety.casualties.models import Hospital
from incidents.operations.safety.hazards.models import Hazard
from incidents.planning.action_plans.approving import pending_approvers, put_in_force, supersede
from incidents.planning.action_plans.drafting import begin_plan, discard_plan, revise
from incidents.planning.action_plans.models import ActionPlan, MedicalService, PlanApproval
from incidents.planning.action_plans.printed_content import track_printed_content
from incidents.planning.action_plans.queries import plans_of

Status, Stage = ActionPlan.Status, OperationalPeriod.Status
# The incident's own records that a plan prints.
PRINTED_RECORDS: list[type[Record]] = [
    Incident,
    Perimeter,
    Element,
    Appointment,
    Channel,
    Hazard,
    Command,
    MapFeature,
    Hospital,
    Attachment,
]


@follows_within(Incident, OperationalPeriod)
def roll_plans_over(incident: Incident) -> None:
    plans = plans_of(incident)
    if not incident.is_open or not plans.exists():
        return
    put_in_force(MACS, incident)
    for unused in plans.filter(status=Status.APPROVED, operational_period__status=Stage.CANCELLED):
        supersede(MACS, unused)
    coming = OperationalPeriod.unfinished(incident).filter(starts_at__gt=timezone.now()).first()
    if coming and not coming.plans.exists():
        begin_plan(actor=MACS, operational_period=coming)
    over = [Stage.CANCELLED, Stage.ENDED]
    for draft in plans.filter(status=Status.DRAFT, operational_period__status__in=over):
        _lapse(draft, "its period is over")
    for draft in plans.filter(status=Status.DRAFT):
        if not draft.fits_its_period:
            revise(MACS, draft)


def _lapse(draft: ActionPlan, reason: str) -> None:
    writing.amend(MACS, draft, {"has_lapsed": True})
    discard_plan(actor=MACS, action_plan=draft, reason=reason)


@follows(ObjectiveSet)
def revise_drafts_on_new_objectives(objective_set: ObjectiveSet) -> None:
    if objective_set.status == ObjectiveSet.Status.IN_EFFECT:
        revise_drafts(objective_set.incident)


@follows_within(Incident, MedicalService)
def revise_drafts(incident: Incident) -> None:
    for draft in plans_of(incident).filter(status=Status.DRAFT):
        revise(MACS, draft)


@follows_within(Incident, ActionPlan, *PRINTED_RECORDS)
def revise_drafts_that_print_differently(incident: Incident) -> None:
    for draft in fetch(lambda i: plans_of(i).filter(status=Status.DRAFT), incident):
        track_printed_content(draft)


@follows_within(Incident, Commander, PlanApproval)
def count_approvals(incident: Incident) -> None:
    for draft in plans_of(incident).filter(status=Status.DRAFT):
        # If the last commander whose approval was needed has left, a remaining commander must
        # approve again to freeze the plan.
        waited_for = pending_approvers(draft) or commanders_of(incident)
        writing.amend(MACS, draft, {"awaiting": [str(each.id) for each in waited_for]})


@on_close
def end_plans(actor: Actor, incident: Incident) -> None:
    for plan in fetch(lambda i: plans_of(i).exclude(status=Status.SUPERSEDED), incident):
        if plan.is_draft:
            _lapse(plan, "incident closed")
        else:
            supersede(MACS, plan)
