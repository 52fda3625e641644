from functools import cached_property

from django.db.models import QuerySet

from areacommand.delegations.models import Delegation
from console.frame.pages import IncidentRecordPage
from console.frame.routing import page_at
from console.incidents.base.incident.stances import Stance, stances
from console.mac.information.releases.changes import Difference, differences
from incidents.base.attachments.models import Attachment, usable_attachments
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of, commanders_represented_by
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.organization.chart.models import Appointment
from mac.information.alerts.checks import Flaw
from mac.information.alerts.models import AlertMessage
from mac.information.authority.models import EocApproval
from mac.information.authority.queries import eoc_decisions
from mac.information.authority.rules import authority_flaws
from mac.information.mailing.models import Mailing
from mac.information.releases.checks import flaws_in
from mac.information.releases.facts import blanks_to_fill
from mac.information.releases.models import (
    LIFE_SAFETY,
    UNPUBLISHED,
    AgencyReview,
    Approval,
    ApprovalDelegation,
    Release,
    ReleaseComment,
    ReleaseVersion,
)
from mac.information.releases.queries import (
    approving_commanders,
    awaits_all_clear,
    commanders_approved_for,
)


@page_at("releases/<uuid:id>/", name="release")
class ReleasePage(IncidentRecordPage[Release]):
    model = Release
    template = "information/release.html"
    section = "information"
    parts = {
        "information/_release": [
            Release,
            Approval,
            ApprovalDelegation,
            EocApproval,
            Delegation,
            AgencyReview,
            ReleaseComment,
            Mailing,
            Attachment,
            SituationReport,
            Appointment,
            Commander,
        ]
    }

    @property
    def is_unpublished(self) -> bool:
        return self.record.status in UNPUBLISHED

    @cached_property
    def stances(self) -> list[Stance]:
        decisions = self.record.approvals.filter(version=self.record.version)
        # An approval that no longer counts is not shown as one.
        standing = decisions.exclude(agrees=True, commander__in=self.record.awaiting)
        return stances(approving_commanders(self.record.incident), standing)

    @property
    def eoc_decisions(self) -> QuerySet[EocApproval]:
        return eoc_decisions(self.record)

    @cached_property
    def lacking_authority(self) -> list[Flaw]:
        if not self.is_unpublished or self.lacks_command:
            return []
        return authority_flaws(self.record, self.account)

    @cached_property
    def lacks_command(self) -> bool:
        incident = self.record.incident
        return self.is_unpublished and incident.is_open and not commanders_of(incident).exists()

    @property
    def may_be_corrected(self) -> bool:
        return self.record.incident.is_open or awaits_all_clear(self.record.incident)

    @property
    def awaits_me(self) -> bool:
        awaited = Commander.objects.filter(id__in=self.record.awaiting)
        return (
            awaited.filter(person=self.account.person_id).exists()
            or commanders_approved_for(self.account).filter(id__in=self.record.awaiting).exists()
        )

    @cached_property
    def history(self) -> list[tuple[ReleaseVersion, list[Approval]]]:
        decisions = list(self.record.approvals.order_by("created_at"))
        return [
            (version, [each for each in decisions if each.version == version.version])
            for version in self.record.versions.order_by("-version")
        ]

    @cached_property
    def compared(self) -> ReleaseVersion | None:
        """The version to compare with.

        This is the requested version, or else the last one that the viewer decided on, or else the
        previous one.
        """
        earlier = self.history[1:]
        requested = [
            each for each, _ in earlier if str(each.version) == self.request.GET.get("since")
        ]
        mine = set(commanders_represented_by(self.account).values_list("id", flat=True))
        decided = [
            each for each, approvals in earlier if any(d.commander_id in mine for d in approvals)
        ]
        return next(iter([*requested, *decided, *(each for each, _ in earlier)]), None)

    @property
    def changed(self) -> list[Difference]:
        return list(differences(self.compared, self.record)) if self.compared else []

    @cached_property
    def flaws(self) -> list[Flaw]:
        return flaws_in(self.record) if self.is_unpublished else []

    @property
    def is_blocked(self) -> bool:
        return any(each.blocks for each in self.flaws)

    @property
    def has_blanks(self) -> bool:
        return bool(blanks_to_fill(self.record))

    @property
    def may_be_issued(self) -> bool:
        return self.record.is_template and self.record.kind in LIFE_SAFETY

    @property
    def correction(self) -> Release | None:
        return self.record.corrections.exclude(status="discarded").order_by("created_at").last()

    @property
    def flaw_codes(self) -> set[str]:
        return {each.code for each in self.flaws}

    @property
    def other_attachments(self) -> QuerySet[Attachment]:
        enclosed = [each["id"] for each in self.record.attachments]
        return usable_attachments(self.record.incident).exclude(id__in=enclosed)

    @property
    def reviews(self) -> QuerySet[AgencyReview]:
        return self.record.reviews.select_related("agency", "incident", "release").order_by(
            "created_at"
        )

    @property
    def comments(self) -> QuerySet[ReleaseComment]:
        return self.record.comments.order_by("created_at")

    @property
    def messages(self) -> QuerySet[AlertMessage]:
        return self.record.alert_messages.defer("document").order_by("created_at")

    @property
    def mailings(self) -> QuerySet[Mailing]:
        return self.record.mailings.order_by("created_at")
