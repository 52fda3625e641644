from functools import cached_property

from django.conf import settings
from django.db.models import Case, F, QuerySet, When

from console.frame.listing import Listing
from console.frame.pages import RecordPage
from console.frame.routing import page_at
from console.incidents.base.incident.remedies import Remedy, with_remedies
from console.incidents.planning.schedule import ShowsMeetings
from core.rules.models import Advisory
from incidents.base.incident.models import Incident
from incidents.planning.meetings.models import Meeting
from mac.eoc.staffing.models import EocMember
from mac.eoc.standing.queries import standing_pios_of
from mac.information.inquiries.models import MediaInquiry, Rumour
from mac.information.jic.models import Jic, JicIncident, JicMember, JicSite
from mac.information.mailing.models import MailingList
from mac.information.releases.models import Release

# The maximum number of rumors shown. The API lists the rest.
MAX_RUMORS = 30


@page_at("jics/<uuid:id>/", name="jic")
class JicPage(ShowsMeetings, RecordPage[Jic]):
    model = Jic
    template = "information/jic.html"
    section = "information"
    parts = {
        "information/_jic_heading": [],
        "incident/_advisories": [Advisory],
        "information/_inquiries": [MediaInquiry],
        "information/_rumours": [Rumour, Release],
        "planning/_meetings": [Meeting],
        "information/_jic": [JicSite, JicIncident, EocMember, Incident, MailingList],
    }
    every_part_follows = [Jic, JicMember]
    page_size = 20

    @property
    def natures(self) -> set[str]:
        return {each.incident.nature for each in self.served}

    @cached_property
    def served(self) -> QuerySet[JicIncident]:
        # A standing JIC would otherwise list every incident that the county has ever had.
        served = self.record.jic_incidents.current().exclude(
            is_automatic=True, incident__status=Incident.Status.CLOSED
        )
        return self.visible(served).select_related("incident")

    @cached_property
    def standing_pios(self) -> list[EocMember]:
        return list(standing_pios_of(self.record).select_related("agency", "eoc"))

    @property
    def members(self) -> QuerySet[JicMember]:
        members = JicMember.objects.current().filter(jic=self.record)
        return members.select_related("agency", "site").order_by("role", "name")

    @property
    def sites(self) -> QuerySet[JicSite]:
        return JicSite.objects.current().filter(jic=self.record).order_by("name")

    @property
    def mailing_lists(self) -> QuerySet[MailingList]:
        return MailingList.objects.current().filter(jic=self.record).order_by("name")

    @property
    def sends_email(self) -> bool:
        return bool(settings.SENDS_EMAIL)

    @cached_property
    def advisories(self) -> list[tuple[Advisory, list[Remedy]]]:
        return with_remedies(None, self.record)

    @cached_property
    def inquiries(self) -> Listing[MediaInquiry]:
        inquiries = MediaInquiry.objects.filter(jic=self.record).order_by(
            "-status", "-answered_at", F("due_at").asc(nulls_last=True), "received_at"
        )
        return self.listing(inquiries, "outlet", "reporter", "question", "answer")

    @cached_property
    def rumours(self) -> list[tuple[Rumour, Release | None]]:
        """Each rumor with the release that answers it, if the viewer can see that release."""
        active = Rumour.objects.filter(jic=self.record, dismissed_at=None)
        is_answered = Case(When(release__status__in=["published", "corrected"], then=1), default=0)
        rumors = self.shortlist("rumors", active.order_by(is_answered, "-heard_at"), MAX_RUMORS)
        answers = self.visible(Release.objects.all()).in_bulk([each.release_id for each in rumors])
        return rumors.showing((each, answers.get(each.release_id)) for each in rumors)
