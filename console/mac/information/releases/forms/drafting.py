from dataclasses import replace
from typing import Any

from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from console.mac.information.releases.forms.approving import handles
from core.access.policy import Viewer
from core.records import VIEW
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.queries import active_participations
from mac.information.alerts.terms import MAX_WIRELESS_LENGTHS
from mac.information.releases.access import DRAFT
from mac.information.releases.actions.topics import topics_of
from mac.information.releases.checks import SOCIAL_POST_LENGTH
from mac.information.releases.facts import typed_blanks_to_fill
from mac.information.releases.languages import LANGUAGES
from mac.information.releases.models import TEXT_FIELDS, VIEW_RELEASES, AgencyReview, Release
from mac.information.releases.standard import STANDARD, standards_for

EVACUATION_ORDER = "evacuation_order"
HEADLINE, TEXT = Field("title", "Headline", required=True), Field("body", "Text", required=True)
WIRELESS_FIELDS = [
    Field(
        "wireless_text",
        "Short text for phones",
        character_limit=MAX_WIRELESS_LENGTHS["wireless_text"],
    ),
    Field(
        "wireless_long_text",
        "Long text for phones",
        character_limit=MAX_WIRELESS_LENGTHS["wireless_long_text"],
    ),
]


def standard_options(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    return [(code, code.replace("_", " ").capitalize()) for code in standards_for(incident)]


def restricted_topics(viewer: Viewer, record: Incident | Release) -> list[tuple[object, str]]:
    incident = record.incident if isinstance(record, Release) else record
    return [(name, name) for name in topics_of(incident)]


def other_languages(viewer: Viewer, release: Release) -> list[tuple[object, str]]:
    return [(tag, name) for tag, name in LANGUAGES.items() if not release.text_in(tag)]


def blanks(viewer: Viewer, release: Release) -> dict[str, Any]:
    return {"values": typed_blanks_to_fill(release)}


def evacuation_blanks(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    return blanks(viewer, Release(incident=incident, **STANDARD[EVACUATION_ORDER]))


def based_on(release: Release) -> dict[str, int]:
    return {"based_on": release.version}


def participating_agencies(viewer: Viewer, release: Release) -> list[tuple[object, str]]:
    return list(
        active_participations(release.incident)
        .order_by("agency__name")
        .values_list("agency", "agency__name")
    )


BLANKS = Field("values", "Blanks", control="blanks")
WORDING = [
    Field("kind", is_narrow=True),
    Field("language", is_narrow=True),
    HEADLINE,
    replace(
        TEXT,
        help=(
            "Plain text. Placeholders such as {{acres}} are filled in from the approved report. "
            "Write a blank as {{shelter:place}}, {{closes:time}}, {{beds:number}} or "
            "{{hotline:phone}}."
        ),
    ),
    Field(
        "topics",
        "Restricted topics it mentions",
        control="choices",
        options=restricted_topics,
        is_extra=True,
    ),
]

Form(
    "draft-release",
    "New release for {record}",
    calls="releases",
    about=Incident,
    offered_to=DRAFT,
    intro="Nothing is published until command has approved it.",
    fields=[*WORDING, Field("is_template", "Save as a template", is_extra=True)],
    button="Save the draft",
    then="/releases/{id}/",
)
Form(
    "draft-from-standard",
    "Release from a template for {record}",
    calls="releases",
    about=Incident,
    offered_to=DRAFT,
    intro="Each template comes in English and Spanish, with blanks to fill in.",
    fields=[
        Field("standard", "Template", required=True, options=standard_options),
        Field("is_template", "Save as a template that command can approve in advance"),
    ],
    button="Use a template",
    then="/releases/{id}/",
)
Form(
    "draft-evacuation",
    "Evacuation order for {record}",
    calls="releases",
    about=Incident,
    offered_to=DRAFT,
    intro=(
        "Say who must leave, by which route, and where they can shelter. You then read the notice, "
        "in English and Spanish, before you ask command to approve it."
    ),
    fields=[BLANKS],
    fixed=lambda incident: {"standard": EVACUATION_ORDER},
    initial=evacuation_blanks,
    button="Draft the notice",
    then="/releases/{id}/",
)
Form(
    "revise-release",
    "Edit: {record}",
    calls="releases/edit",
    about=Release,
    offered_to=DRAFT,
    intro="Saving creates a new version, which needs every approval again.",
    fields=WORDING,
    fixed=based_on,
    button="Save a new version",
)
Form(
    "revise-social-post",
    "Edit: {record}",
    calls="releases/edit",
    about=Release,
    offered_to=DRAFT,
    fields=[Field("kind"), HEADLINE, replace(TEXT, character_limit=SOCIAL_POST_LENGTH)],
    fixed=based_on,
    button="Save a new version",
)
Form(
    "fill-in",
    "Fill in the blanks",
    calls="releases/fill-in",
    about=Release,
    offered_to=DRAFT,
    intro="The values go into every language. Read each text before you ask for approval.",
    fields=[BLANKS],
    initial=blanks,
    button="Fill in the blanks",
)
Form(
    "add-translation",
    "Translate: {record}",
    calls="releases/translate",
    about=Release,
    offered_to=DRAFT,
    preview="information/original.html",
    fields=[
        Field("language", options=other_languages),
        HEADLINE,
        TEXT,
        *(replace(each, is_extra=True) for each in WIRELESS_FIELDS),
    ],
    fixed=based_on,
    conflict_form=("edit-translation", "language"),
    button="Add a translation",
)
Form(
    "edit-translation",
    "Translation of: {record}",
    calls="releases/translate",
    about=Release,
    offered_to=DRAFT,
    intro="Saving the translation, even unchanged, confirms that it matches the original.",
    preview="information/original.html",
    fields=[HEADLINE, TEXT, *(replace(each, is_extra=True) for each in WIRELESS_FIELDS)],
    fixed=based_on,
    initial_for=lambda release, given: {
        name: getattr(release.text_in(given.get("language")), name, "") for name in TEXT_FIELDS
    },
    button="Save a new version",
)
Form(
    "remove-translation",
    "Remove a translation: {record}",
    calls="releases/remove-translation",
    about=Release,
    offered_to=DRAFT,
    intro="The translation stays in the earlier versions.",
    button="Remove the translation",
)
Form(
    "use-template",
    "New release from: {record}",
    calls="releases/use",
    about=Release,
    offered_to=DRAFT,
    intro="Command approves the new release, so its blanks can hold any words.",
    fields=[BLANKS],
    initial=blanks,
    button="Draft from this template",
    then="/releases/{id}/",
)
Form(
    "correct-release",
    "Correct: {record}",
    calls="releases/correct",
    about=Release,
    offered_to=DRAFT,
    button="Draft a correction",
    then="/releases/{id}/",
)
Form(
    "discard-release",
    "Discard: {record}",
    calls="releases/discard",
    about=Release,
    offered_to=handles,
    intro="The release stays in the record and can never be published.",
    fields=[REASON],
    button="Discard",
    is_destructive=True,
)
Form(
    "comment-on-release",
    "Comment on: {record}",
    calls="release-comments",
    about=Release,
    offered_to=VIEW_RELEASES,
    fields=[Field("text", "Comment")],
    button="Comment",
    queued=True,
)
Form(
    "ask-for-review",
    "Agency review of: {record}",
    calls="agency-reviews",
    about=Release,
    offered_to=DRAFT,
    intro=(
        "The agency's JIC members will see the request on their home page. Command sees the answer."
    ),
    fields=[Field("agency", options=participating_agencies)],
    button="Ask an agency",
)
Form(
    "answer-review",
    "{record}",
    calls="agency-reviews/answer",
    about=AgencyReview,
    offered_to=lambda rights, review: rights.may(VIEW, review.agency) or rights.may(DRAFT, review),
    preview="information/reviewed.html",
    fields=[
        Field("status", "Agency's response"),
        Field("comment"),
        Field("answered_by", help="Required if you are answering for another agency."),
    ],
    fixed=lambda review: {"version": review.release.version},
    initial=lambda viewer, review: {"status": None},
    replaces=["comment"],
    button="Answer",
)
