"""Topics that a release may not mention until command has cleared them."""

import re
import unicodedata
from typing import Any

from core.access.actor import Actor
from core.folding import fold_text
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.decisions import sign_decision
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.complex_parts.models import under_one_command
from mac.information.releases.models import Approval, Release, RestrictedTopic

VICTIMS = "Victims' names"
# These are restricted at every incident. The keywords catch topics that an author did not declare.
ALWAYS_RESTRICTED = {
    "Cause": [
        *("the cause", "caused by", "started by", "sparked by", "arson", "arsonist", "suspect"),
        *("la causa", "causado por", "causada por", "provocado por", "sospechoso"),
    ],
    VICTIMS: [
        *("identified as", "victim", "victims", "the deceased", "next of kin"),
        *("identificado como", "identificada como", "victima", "victimas"),
    ],
}
CAUSE_UNKNOWN_PATTERN = re.compile(
    r"the cause(?= (of (the|this) \w+ )?(is|remains) (still )?(under investigation|unknown))"
    r"|la causa(?= (del? (la |este )?\w+ )?(esta|sigue) (siendo investigada|bajo investigacion))"
)


@action
def restrict_topic(*, actor: Actor, incident: Incident, **details: Any) -> RestrictedTopic:
    """Restrict a topic. It applies to a release that declares it or uses one of its `words`."""
    actor.authorize(roles.CHANGE_COMMAND, incident)
    topic = RestrictedTopic(incident=incident, **details)
    return writing.start(actor, topic, f"Restricted topic: {topic}")


@action
def lift_topic(*, actor: Actor, restricted_topic: RestrictedTopic) -> RestrictedTopic:
    """As a commander, lift the restriction on a topic."""
    topic = restricted_topic
    actor.authorize(roles.DECIDE, topic)
    sign_decision(actor, Approval(incident=topic.incident), authors=[])
    return writing.end(actor, topic, f"No longer restricted: {topic}")


def topics_of(incident: Incident) -> dict[str, list[str]]:
    topics = {name: list(words) for name, words in ALWAYS_RESTRICTED.items()}
    restricted = RestrictedTopic.objects.current().filter(incident__in=under_one_command(incident))
    for each in restricted.order_by("created_at"):
        topics.setdefault(each.name, []).extend(each.words or [each.name])
    return topics


def topics_in(release: Release) -> list[str]:
    parts = [each.words for each in release.texts] + [each["title"] for each in release.attachments]
    content = CAUSE_UNKNOWN_PATTERN.sub("", _normalize(" ".join(parts)))
    content += f" {_normalize(release.alert['area_description'])}" if release.alert else ""
    return [
        name
        for name, words in topics_of(release.incident).items()
        if name in release.topics or any(_uses(content, _normalize(each)) for each in words)
    ]


def uncleared_in(release: Release, *, cleared_for: Release | None = None) -> list[str]:
    """Like approvals, clearances count only for one version and only from current commanders."""
    if not (mentioned := topics_in(release)):
        return []
    source = cleared_for or release
    given = source.clearances.filter(version=source.version).values_list("commander", "topics")
    cleared = {(commander_id, topic) for commander_id, topics in given for topic in topics}
    commander_ids: list[Any] = [each.id for each in commanders_of(release.incident)] or [None]
    return [
        topic for topic in mentioned if any((each, topic) not in cleared for each in commander_ids)
    ]


def _normalize(text: str) -> str:
    """Fold text, and remove any other mark or invisible character that could hide a word."""
    letters = fold_text(text)
    return " ".join(
        "".join(c for c in letters if unicodedata.category(c) not in {"Mn", "Cf"}).split()
    )


def _uses(content: str, phrase: str) -> bool:
    return bool(re.search(rf"(?<![a-z0-9]){re.escape(phrase)}(?![a-z0-9])", content))
