from functools import cached_property
from uuid import UUID

from django.db.models import Case, QuerySet, When
from django.http import Http404

from console.frame.listing import Listing
from console.frame.pages import Page, RecordPage, natures_of
from console.incident.pages import HEADING, IncidentPage
from console.incident.stances import Stance, stances
from console.information.changes import Change, changes
from incidents.command.models import Commander
from incidents.command.queries import commanders_of, commanders_spoken_for
from incidents.organization.models import Appointment
from incidents.register.models import Incident
from mac.jic.models import Jic, JicIncident, JicMember
from mac.picture.queries import incidents_in_view
from mac.releases.access import DRAFT
from mac.releases.models import UNPUBLISHED, VIEW_RELEASES, Approval, Release, ReleaseVersion


def list_releases(page: Page, releases: QuerySet[Release]) -> Listing[Release]:
    """Those still being worked on come first."""
    is_done = Case(When(status__in=UNPUBLISHED, then=0), default=1)
    ordered = page.visible(releases).select_related("incident").order_by(is_done, "-created_at")
    return page.listing(ordered, "title", "body", "incident__name")


class Information(Page):
    template = "information/information.html"
    section = "information"
    parts = {
        "information/_releases": [Release],
        "information/_drafting": [Incident, Appointment, Commander, JicIncident],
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
    def centers(self) -> QuerySet[Jic]:
        return self.visible(Jic.objects.order_by("name"))


class IncidentReleases(IncidentPage):
    template = "information/incident.html"
    parts = {**HEADING, "information/_releases": [Release]}

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(VIEW_RELEASES, self.record):
            raise Http404

    @cached_property
    def releases(self) -> Listing[Release]:
        return list_releases(self, Release.objects.filter(incident=self.record))


class JicPage(RecordPage[Jic]):
    model = Jic
    template = "information/jic.html"
    section = "information"
    parts = {"information/_jic": [Jic, JicMember, JicIncident, Incident]}

    @property
    def natures(self) -> set[str]:
        return {each.incident.nature for each in self.served}

    @cached_property
    def served(self) -> QuerySet[JicIncident]:
        return self.visible(self.record.jic_incidents.current()).select_related("incident")

    @property
    def members(self) -> QuerySet[JicMember]:
        return self.record.members.current().select_related("agency").order_by("role", "name")


class ReleasePage(RecordPage[Release]):
    model = Release
    template = "information/release.html"
    section = "information"
    parts = {"information/_release": [Release, Approval, Appointment, Commander]}

    @property
    def zone(self) -> str:
        return self.record.incident.time_zone

    @property
    def scope_ids(self) -> list[UUID]:
        return [self.record.incident_id]

    @property
    def natures(self) -> set[str]:
        return {self.record.incident.nature}

    @property
    def is_unpublished(self) -> bool:
        return self.record.status in UNPUBLISHED

    @property
    def public_address(self) -> str:
        site = "/public/exercise" if self.record.is_exercise else "/public"
        return f"{site}/releases/{self.record.id}/"

    @cached_property
    def stances(self) -> list[Stance]:
        decisions = self.record.approvals.filter(version=self.record.version)
        return stances(commanders_of(self.record.incident), decisions)

    @property
    def awaits_me(self) -> bool:
        return commanders_spoken_for(self.account).filter(id__in=self.record.awaiting).exists()

    @cached_property
    def history(self) -> list[tuple[ReleaseVersion, list[Approval]]]:
        decisions = list(self.record.approvals.order_by("created_at"))
        return [
            (version, [each for each in decisions if each.version == version.version])
            for version in self.record.versions.order_by("-version")
        ]

    @cached_property
    def compared(self) -> ReleaseVersion | None:
        """The version asked for, else the last that the viewer decided on, else the one before."""
        earlier = self.history[1:]
        asked = [each for each, _ in earlier if str(each.version) == self.request.GET.get("since")]
        mine = set(commanders_spoken_for(self.account).values_list("id", flat=True))
        decided = [each for each, said in earlier if any(d.commander_id in mine for d in said)]
        return next(iter([*asked, *decided, *(each for each, _ in earlier)]), None)

    @property
    def changed(self) -> dict[str, list[Change]]:
        if not (old := self.compared):
            return {}
        new = self.record
        return {
            "kind": list(changes(old.get_kind_display(), new.get_kind_display())),
            "title": list(changes(old.title, new.title)),
            "body": list(changes(old.body, new.body)),
        }
