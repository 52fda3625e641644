"""Forms for a JIC's daily work: media inquiries, rumors and mailing lists."""

from collections.abc import Sequence

from console.forms.catalog import Form
from console.forms.fields import NAME, REASON, Field, Options
from core.access.policy import Viewer
from core.access.roles import MANAGE
from core.records import Record
from mac.eoc.standing.queries import standing_pios_of
from mac.information.inquiries.models import MediaInquiry, Rumour
from mac.information.jic.access import STAFF_JIC
from mac.information.jic.models import Jic, JicIncident, JicMember
from mac.information.mailing.models import MailingList
from mac.information.releases.models import UNPUBLISHED, Release

MAX_RELEASES = 50
LATEST_ONLY = f"The latest {MAX_RELEASES} releases are listed."


def members(viewer: Viewer, record: Record) -> list[tuple[object, str]]:
    jic = Jic.with_id(record.scope.id)
    posts = [*standing_pios_of(jic), *JicMember.objects.current().filter(jic=jic)]
    return list({each.person_id: each.name for each in posts}.items())


def releases_with_status(statuses: Sequence[str]) -> Options:
    def options(viewer: Viewer, record: Record) -> list[tuple[object, str]]:
        served = JicIncident.objects.filter(jic=record.scope.id).values("incident")
        releases = Release.objects.filter(
            incident__in=served, status__in=statuses, is_template=False
        )
        newest = viewer.visible(releases).order_by("-created_at")
        # The release that is already chosen stays on the list, however old it is.
        chosen = newest.filter(id__in=[getattr(record, "release_id", None)])
        latest = dict.fromkeys([*newest[:MAX_RELEASES], *chosen])
        return [(each.id, f"{each} ({each.get_status_display().lower()})") for each in latest]

    return options


INQUIRY = [
    Field("outlet", is_narrow=True),
    Field("reporter", is_narrow=True),
    Field("question"),
    Field("contact", "Phone or email", is_narrow=True),
    Field("owner", "Who will answer", options=members, is_narrow=True),
    Field("due_at", "Their deadline"),
]
RUMOR = [
    Field("text", "What is being said"),
    Field("source", "Where it was seen or heard"),
    Field(
        "release",
        "Answered by",
        help=LATEST_ONLY,
        options=releases_with_status(["published", *UNPUBLISHED]),
        blank="Nothing yet",
    ),
]
SUBSCRIPTION_FIELDS = [
    Field(
        "kinds", "Only these kinds", "Leave all unchecked to send every kind.", control="choices"
    ),
    Field("takes_exercises", "Also send exercise releases, marked as exercises"),
]
ONE_PER_LINE = "One per line."

Form(
    "log-inquiry",
    "Media inquiry at {record}",
    calls="media-inquiries",
    about=Jic,
    offered_to=STAFF_JIC,
    fields=INQUIRY,
    button="Log an inquiry",
    queued=True,
)
Form(
    "edit-inquiry",
    "{record}",
    calls="media-inquiries/edit",
    about=MediaInquiry,
    offered_to=STAFF_JIC,
    fields=INQUIRY,
    button="Save",
)
Form(
    "answer-inquiry",
    "{record}",
    calls="media-inquiries/answer",
    about=MediaInquiry,
    offered_to=STAFF_JIC,
    intro=(
        "MACS does not send the answer. Give the reporter only what command has approved, and "
        "record it here."
    ),
    fields=[
        Field(
            "release",
            "Release provided",
            help=LATEST_ONLY,
            options=releases_with_status(["published"]),
            blank="None",
        ),
        Field("answer", "What they were told"),
    ],
    replaces=["answer"],
    button="Answered",
    queued=True,
)
Form(
    "log-rumour",
    "Rumor at {record}",
    calls="rumours",
    about=Jic,
    offered_to=STAFF_JIC,
    fields=RUMOR,
    button="Log a rumor",
    queued=True,
)
Form(
    "edit-rumour",
    "Rumor",
    calls="rumours/edit",
    about=Rumour,
    offered_to=STAFF_JIC,
    fields=RUMOR,
    button="Save",
)
Form(
    "dismiss-rumour",
    "Dismiss: {record}",
    calls="rumours/dismiss",
    about=Rumour,
    offered_to=STAFF_JIC,
    fields=[REASON],
    button="Dismiss",
)
Form(
    "create-mailing-list",
    "Mailing list of {record}",
    calls="mailing-lists",
    about=Jic,
    offered_to=MANAGE,
    intro="The list receives each release when it is published, and any correction or retraction.",
    fields=[NAME, Field("addresses", help=ONE_PER_LINE), *SUBSCRIPTION_FIELDS],
    button="Add a list",
)
Form(
    "edit-mailing-list",
    "Edit: {record}",
    calls="mailing-lists/edit",
    about=MailingList,
    offered_to=MANAGE,
    fields=[NAME, *SUBSCRIPTION_FIELDS],
    button="Save",
)
Form(
    "change-addresses",
    "Addresses of {record}",
    calls="mailing-lists/change-addresses",
    about=MailingList,
    offered_to=MANAGE,
    fields=[
        Field("add", help=ONE_PER_LINE),
        Field(
            "remove",
            "Remove",
            control="choices",
            options=lambda viewer, listed: [(each, each) for each in listed.addresses],
        ),
    ],
    button="Save",
)
Form(
    "end-mailing-list",
    "End: {record}",
    calls="mailing-lists/end",
    about=MailingList,
    offered_to=MANAGE,
    intro="The list still receives corrections and retractions of the releases it was sent.",
    button="End the list",
)
