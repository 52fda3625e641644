"""Lifting a notice that has no zones. The all-clear replaces it, as a correction would."""

from dataclasses import asdict

from core.access.actor import Actor
from core.journal.work import action
from core.problems import Conflict
from mac.information.releases.access import DRAFT
from mac.information.releases.actions.drafting import draft_release, ensure_published
from mac.information.releases.actions.topics import topics_of
from mac.information.releases.models import UNPUBLISHED, Release, Text
from mac.information.releases.published import as_published

# An AI model wrote the Spanish, so have a Spanish speaker review it.
WORDING = {
    "en": (
        "Lifted: {}",
        "This notice is no longer in effect: “{}”\n\nOther notices may still apply to you. "
        "In an emergency, call 911.",
    ),
    "es": (
        "Ya no está vigente: {}",
        "Este aviso ya no está vigente: “{}”\n\nEs posible que otros avisos sigan vigentes. "
        "En una emergencia, llame al 911.",
    ),
}
MAX_TITLE = 200


@action
def lift_notice(*, actor: Actor, release: Release) -> Release:
    """Draft the all-clear for an alert, or for an evacuation or shelter notice that has no zones.

    The response is the new draft. Once it is approved and published, the notice leaves the top of
    the public site and its alert is canceled.
    """
    actor.authorize(DRAFT, release)
    ensure_published(release)
    as_published([release])
    if not release.can_be_lifted:
        raise Conflict(
            "Only an alert, or an evacuation or shelter notice with no zones, is lifted this way.",
            code="cannot_be_lifted",
            next_step="Set the status of its zones to Lifted."
            if release.evacuation
            else "Correct it, or retract it.",
        )
    if existing := release.corrections.filter(status__in=UNPUBLISHED, is_lifting=True).first():
        return existing
    original, *translations = _texts_for(release)
    return draft_release(
        actor=actor,
        incident=release.incident,
        corrects=release,
        is_lifting=True,
        kind=Release.Kind.ADVISORY,
        language=original.language,
        title=original.title,
        body=original.body,
        translations=[asdict(each) for each in translations],
        topics=[each for each in release.topics if each in topics_of(release.incident)],
    )


def _texts_for(notice: Release) -> list[Text]:
    titles = {each.language: each.title for each in notice.texts if each.language in WORDING}
    return [
        Text(language, headline.format(title)[:MAX_TITLE], body.format(title))
        for language, title in (titles or {"en": notice.title}).items()
        for headline, body in [WORDING[language]]
    ]
