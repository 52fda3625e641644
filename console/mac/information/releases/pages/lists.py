from functools import cached_property

from django.db.models import Case, F, QuerySet, When
from django.http import Http404

from console.frame.listing import Listing
from console.frame.pages import Page, natures_of
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from core.search import containing
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.chart.models import Appointment
from mac.eoc.picture.queries import incidents_in_view
from mac.information.authority.duties import awaiting_eoc, retractable_by
from mac.information.authority.models import EocApproval
from mac.information.jic.models import Jic, JicIncident, JicMember
from mac.information.releases.access import DRAFT
from mac.information.releases.actions.topics import ALWAYS_RESTRICTED
from mac.information.releases.models import (
    LIFE_SAFETY,
    UNPUBLISHED,
    VIEW_RELEASES,
    ApprovalDelegation,
    Release,
    RestrictedTopic,
)


def list_releases(page: Page, releases: QuerySet[Release]) -> Listing[Release]:
    """Releases that are still in progress come first, led by those for life safety."""
    is_done = Case(When(status__in=UNPUBLISHED, is_template=False, then=0), default=1)
    is_routine = Case(
        When(status__in=UNPUBLISHED, is_template=False, kind__in=LIFE_SAFETY, then=0), default=1
    )
    visible = page.visible(releases).select_related("incident")
    ordered = visible.order_by(is_done, is_routine, "-created_at")
    return page.listing(ordered, "title", "body", "incident__name")


@page_at("jic/", name="information")
class Information(Page):
    template = "information/information.html"
    section = "information"
    parts = {
        "information/_releases": [Release],
        "information/_drafting": [Release, Incident, Appointment, Commander, JicIncident],
        "information/_duties": [Release, EocApproval],
        "information/_centers": [Jic, JicMember, JicIncident],
    }

    @property
    def natures(self) -> set[str]:
        return natures_of(Incident.objects.filter(id__in=self.viewer.scopes_with(VIEW_RELEASES)))

    @cached_property
    def releases(self) -> Listing[Release]:
        return list_releases(self, Release.objects.all())

    @cached_property
    def incidents(self) -> list[Incident]:
        mine = incidents_in_view(self.viewer).filter(id__in=self.viewer.scopes_with(DRAFT))
        incidents = list(mine.order_by("-started_at"))
        self.rights.load(incidents)
        return incidents

    @property
    def ready_to_issue(self) -> QuerySet[Release]:
        approved = Release.objects.filter(is_template=True, status="approved", kind__in=LIFE_SAFETY)
        return approved.filter(incident__in=self.incidents).select_related("incident")

    @cached_property
    def awaiting_eoc(self) -> list[Release]:
        return awaiting_eoc(self.viewer)

    @cached_property
    def retractable(self) -> list[Release]:
        """The published releases that the list leaves out, because their incidents are hidden."""
        published = retractable_by(self.viewer).filter(status=Release.Status.PUBLISHED)
        hidden = published.exclude(incident__in=self.viewer.scopes_with(VIEW_RELEASES))
        found = containing(hidden, self.releases.words, ["title"]).select_related("incident")
        return self.shortlist("public", found.order_by("-published_at"), self.page_size)

    @property
    def centers(self) -> QuerySet[Jic]:
        return self.visible(Jic.objects.order_by(F("ended_at").desc(nulls_first=True), "name"))


@page_at("incidents/<uuid:id>/releases/", name="releases")
class IncidentReleases(IncidentPage):
    template = "information/incident.html"
    parts = {
        **HEADING,
        "information/_releases": [Release],
        "information/_policy": [RestrictedTopic, ApprovalDelegation],
    }
    always_restricted = list(ALWAYS_RESTRICTED)

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(VIEW_RELEASES, self.record):
            raise Http404

    @cached_property
    def releases(self) -> Listing[Release]:
        return list_releases(self, Release.objects.filter(incident=self.record))

    @property
    def topics(self) -> QuerySet[RestrictedTopic]:
        return RestrictedTopic.objects.current().filter(incident=self.record).order_by("name")

    @property
    def delegations(self) -> list[tuple[Commander, ApprovalDelegation | None]]:
        given = ApprovalDelegation.objects.current().filter(incident=self.record)
        by_commander = {each.commander_id: each for each in given}
        return [(each, by_commander.get(each.id)) for each in self.commanders]
