"""Everything that waits for the viewer's approval. Every page shows it, so it must stay cheap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from typing import TypeVar
from uuid import UUID

from django.db.models import F, Q, QuerySet, prefetch_related_objects
from django.urls import reverse
from django.utils import timezone

from agencies.directory.models import Authority
from areacommand.approvals.models import DemobilizationApproval
from areacommand.centers.access import ALLOCATE
from areacommand.delegations.models import Delegation
from areacommand.oversight.models import AreaCommand
from areacommand.restricted.models import RestrictedApproval
from core.access.policy import Viewer
from core.journal.models import Event
from core.journal.queries import read_cursor
from core.records import Record, Ref
from incidents.base import roles
from incidents.base.incident.models import Incident, IncidentRecord
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import by_urgency
from incidents.operations.command.commanders.models import Commander, Recorder
from incidents.operations.command.commanders.queries import commanders_represented_by
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.situation.models import SituationReport, latest_reports
from incidents.planning.action_plans.models import ActionPlan
from mac.eoc.reports.models import APPROVE_REPORTS, EocReport
from mac.information.authority.access import manages_an_eoc
from mac.information.authority.duties import awaiting_eoc
from mac.information.authority.models import EocApproval
from mac.information.releases.access import APPROVE
from mac.information.releases.models import Release
from mac.information.releases.queries import commanders_approved_for

R = TypeVar("R", bound=IncidentRecord)

# The kinds of record that decide whether a release needs an EOC's approval.
EOC_APPROVAL_FOLLOWS = [Release, EocApproval, Commander, Recorder, Authority, Delegation]
APPROVALS_FOLLOW: Sequence[type[Record]] = [
    *EOC_APPROVAL_FOLLOWS,
    ObjectiveSet,
    ActionPlan,
    SituationReport,
    Demobilization,
    DemobilizationApproval,
    ResourceRequest,
    RestrictedApproval,
    EocReport,
]
RECHECK_SECONDS = 30
RECENT_EVENTS = 1000


@dataclass(frozen=True)
class ApprovalLink:
    id: str
    label: str
    address: str
    is_urgent: bool
    is_exercise: bool


@dataclass
class Approvals:
    """Each list takes one query, or none if the viewer cannot give that approval anywhere."""

    viewer: Viewer

    @cached_property
    def links(self) -> list[ApprovalLink]:
        """One link for each approval. Real incidents come first, and urgent ones among them."""
        return sorted(self._links(), key=lambda each: (each.is_exercise, not each.is_urgent))

    @cached_property
    def releases(self) -> list[Release]:
        submitted = [each for each in self._unpublished if each.status == Release.Status.SUBMITTED]
        if not submitted:
            return []
        account = self.viewer.account
        # The last commanders approve the all-clear that follows closing.
        former = Commander.objects.filter(person__account=account).exclude(incident__closed_at=None)
        seats = {str(each.id) for each in commanders_approved_for(account) | former}
        return [each for each in submitted if seats.intersection(each.awaiting)]

    @cached_property
    def clearances(self) -> list[Release]:
        """Approved releases with a restricted topic that the viewer has yet to clear."""
        held = [e for e in self._unpublished if e.status == Release.Status.APPROVED and e.uncleared]
        prefetch_related_objects(held, "clearances")
        return [each for each in held if self._has_topics_to_clear(each)]

    @cached_property
    def for_eoc(self) -> list[Release]:
        if not self.recheck_at:
            return []
        changes = Event.objects.filter(
            # This bounds the scan. An older change shows at the next recheck.
            seq__gt=read_cursor() - RECENT_EVENTS,
            subject_kind__in=[each.subject_kind for each in EOC_APPROVAL_FOLLOWS],
        )
        last_change = changes.order_by("-seq").values_list("seq", flat=True).first()
        ids = _awaiting_eoc(self.viewer, last_change, self.recheck_at)
        releases = Release.objects.filter(id__in=ids).select_related("incident")
        return list(releases.order_by("created_at"))

    @cached_property
    def recheck_at(self) -> datetime | None:
        """An EOC manager approves for incidents that they cannot see, and gets no events there."""
        if not manages_an_eoc(self.viewer):
            return None
        now = timezone.now().replace(microsecond=0)
        return now + timedelta(seconds=RECHECK_SECONDS - now.second % RECHECK_SECONDS)

    @cached_property
    def objectives(self) -> list[ObjectiveSet]:
        proposed = ObjectiveSet.objects.filter(status=ObjectiveSet.Status.PROPOSED)
        return [each for each in self._with(roles.DECIDE, proposed) if self._awaits_me(each)]

    @cached_property
    def plans(self) -> list[ActionPlan]:
        """Draft plans that someone has worked on, excluding untouched drafts from a rollover."""
        drafts = ActionPlan.objects.filter(status="draft").exclude(prepared_by="")
        return [each for each in self._with(roles.DECIDE, drafts) if self._awaits_me(each)]

    @cached_property
    def reports(self) -> list[SituationReport]:
        if roles.DECIDE not in self._rights:
            return []
        mine = Incident.objects.filter(id__in=self.viewer.scopes_with(roles.DECIDE))
        latest = latest_reports(mine).filter(approved_at=None, source="")
        return list(latest.select_related("incident").order_by("as_of"))

    @cached_property
    def release_plans(self) -> list[Demobilization]:
        unapproved = Demobilization.objects.filter(
            UNDER_WAY,
            approved_at=None,
            incident__in=self.viewer.scopes_with(roles.RELEASE_RESOURCES),
        )
        return self._with(roles.DECIDE, unapproved.select_related("check_in"), "release_at")

    @cached_property
    def requests(self) -> list[ResourceRequest]:
        asked = ResourceRequest.objects.filter(
            awaits_approval=True,
            handled_by__in=[str(Ref(AreaCommand.subject_kind, each)) for each in self._centers],
            incident__is_restricted=False,
        )
        return list(asked.select_related("incident").order_by(*by_urgency()))

    @cached_property
    def unit_releases(self) -> list[DemobilizationApproval]:
        asked = DemobilizationApproval.objects.filter(
            status="asked", area_command__in=self._centers, incident__is_restricted=False
        )
        related = self.viewer.visible(asked).select_related("incident", "check_in", "area_command")
        return list(related.order_by("created_at"))

    @cached_property
    def restricted(self) -> list[RestrictedApproval]:
        asked = RestrictedApproval.objects.filter(
            status=RestrictedApproval.Status.REQUESTED, area_command__in=self._centers
        )
        return list(asked.select_related("area_command").order_by(*by_urgency(due="due_at")))

    @cached_property
    def eoc_reports(self) -> list[EocReport]:
        submitted = EocReport.objects.filter(
            status=EocReport.Status.SUBMITTED, eoc__in=self._rights.get(APPROVE_REPORTS, set())
        )
        return list(submitted.select_related("eoc").order_by("created_at"))

    def _links(self) -> Iterator[ApprovalLink]:
        for release in [*self.releases, *self.clearances]:
            address = reverse("release", args=[release.id])
            yield _link(release, f"“{release}”", address, is_urgent=release.is_for_life_safety)
        for release in self.for_eoc:
            # This does not name the incident, which may be hidden from the manager.
            label = f"{'EXERCISE: ' if release.is_exercise else ''}“{release}” for the EOC"
            key = f"eoc-{release.id}"
            yield ApprovalLink(key, label, _on_home(key), True, release.is_exercise)
        for request in self.requests:
            address = reverse("centre_requests", args=[Ref.parse(request.handled_by).id])
            yield _link(request, str(request), address, is_urgent=request.is_urgent)
        for asked in self.restricted:
            is_urgent = asked.urgency == ResourceRequest.Urgency.URGENT
            yield ApprovalLink(str(asked.id), str(asked), _on_home(asked.id), is_urgent, False)
        for proposed in self.objectives:
            yield _link(proposed, "Objectives")
        for plan in self.plans:
            address = f"{reverse('plan', args=[plan.incident_id])}?plan={plan.id}"
            yield _link(plan, "Action plan", address)
        for report in self.reports:
            yield _link(report, "Situation report")
        for draft in self.eoc_reports:
            address = f"{reverse('eoc_reports', args=[draft.eoc_id])}?report={draft.id}"
            label = f"{'EXERCISE: ' if draft.is_exercise else ''}Situation report of {draft.eoc}"
            yield ApprovalLink(str(draft.id), label, address, False, draft.is_exercise)
        for leaving in self.release_plans:
            yield _link(leaving, f"Release plan for {leaving.check_in}")
        for unit in self.unit_releases:
            yield _link(unit, f"Release of {unit.check_in}")

    @cached_property
    def _rights(self) -> dict[str, set[UUID]]:
        return self.viewer.scopes_by_right([APPROVE, roles.DECIDE, ALLOCATE, APPROVE_REPORTS])

    @property
    def _centers(self) -> set[UUID]:
        return self._rights.get(ALLOCATE, set())

    @cached_property
    def _seats(self) -> list[Commander]:
        return list(commanders_represented_by(self.viewer.account))

    @cached_property
    def _unpublished(self) -> list[Release]:
        # Closing abandons the drafts that were in progress.
        live = Release.objects.filter(
            Q(incident__closed_at=None) | Q(created_at__gt=F("incident__closed_at")),
            status__in=[Release.Status.SUBMITTED, Release.Status.APPROVED],
        )
        return sorted(self._with(APPROVE, live), key=lambda each: not each.is_for_life_safety)

    def _with(self, right: str, records: QuerySet[R], order: str = "updated_at") -> list[R]:
        mine = records.filter(incident__in=self._rights.get(right, set()))
        return list(mine.select_related("incident").order_by(order))

    def _awaits_me(self, proposal: ObjectiveSet | ActionPlan) -> bool:
        return any(str(seat.id) in proposal.awaiting for seat in self._seats)

    def _has_topics_to_clear(self, release: Release) -> bool:
        given = [each for each in release.clearances.all() if each.version == release.version]
        cleared = {(each.commander_id, topic) for each in given for topic in each.topics}
        seats = [each.id for each in self._seats if each.incident_id == release.incident_id]
        return any((seat, topic) not in cleared for seat in seats for topic in release.uncleared)


@lru_cache(maxsize=200)
def _awaiting_eoc(viewer: Viewer, last_change: int | None, until: datetime) -> list[UUID]:
    """Authority takes several queries for each notice, so the answer is kept until a change."""
    return [each.id for each in awaiting_eoc(viewer)]


def _on_home(row: object) -> str:
    return f"{reverse('home')}#row-{row}"


def _link(
    record: IncidentRecord, label: str, address: str = "", *, is_urgent: bool = False
) -> ApprovalLink:
    incident = record.incident
    return ApprovalLink(
        str(record.id),
        f"{label} at {incident.marked_name}",
        address or _on_home(record.id),
        is_urgent,
        incident.is_exercise,
    )
