"""Drafting a release. Each edit is a new version, which voids every approval."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid, TooLarge
from incidents.base.attachments.actions import ensure_usable
from incidents.base.attachments.models import Attachment
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from mac.information.releases.access import DRAFT, SET_ZONE_STATUS
from mac.information.releases.actions.topics import topics_of, uncleared_in
from mac.information.releases.blanks.values import TranslatedValues, entries_for
from mac.information.releases.facts import facts_of, fill
from mac.information.releases.models import (
    TEXT_FIELDS,
    UNPUBLISHED,
    WORDING_FIELDS,
    Release,
    ReleaseVersion,
    Text,
    Wording,
)
from mac.information.releases.queries import awaits_all_clear, pending_approvers
from mac.information.releases.standard import STANDARD

Status = Release.Status
MAX_ATTACHMENTS = 10
# Curly quotes and long dashes can make a wireless alert fail.
ASCII_PUNCTUATION = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")


@action
def draft_release(
    *,
    actor: Actor,
    incident: Incident,
    standard: str = "",
    values: Mapping[str, str] | None = None,
    translated_values: TranslatedValues | None = None,
    **details: Any,
) -> Release:
    """Draft a release or a template, in your own words or from a built-in `standard` text.

    In a release, placeholders such as `{{acres}}` are filled from the approved facts and `values`.
    """
    actor.authorize(DRAFT, incident)
    if not awaits_all_clear(incident):
        require_open(incident)
    details = {**STANDARD.get(standard, {}), **details}
    for name in ("title", "body"):
        if not details.get(name):
            raise Invalid("This field is required.", code="required", field=name)
    _ensure_restricted(incident, details.get("topics", ()))
    release = Release(incident=incident, is_exercise=incident.is_exercise, **details)
    _fill(release, values, translated_values)
    return save_first_version(actor, release)


@action
def use_template(
    *,
    actor: Actor,
    release: Release,
    values: Mapping[str, str] | None = None,
    translated_values: TranslatedValues | None = None,
) -> Release:
    """Draft a release from this template. The response is the new draft."""
    actor.authorize(DRAFT, release)
    if not release.is_template:
        raise Conflict("This is not a template.", code="not_a_template")
    ensure_unpublished(release)
    return _draft_from(
        actor, release, template=release, values=values, translated_values=translated_values
    )


@action
def correct(*, actor: Actor, release: Release) -> Release:
    """Draft a correction of a published release, starting from its text.

    The response is the new draft.
    """
    actor.authorize(DRAFT, release)
    ensure_published(release)
    existing = release.corrections.filter(status__in=UNPUBLISHED, is_lifting=False).first()
    # Correcting an old notice must not send its expired alert again.
    is_in_force = release.alert_messages.filter(expires_at__gt=actor.now()).exists()
    # A zone's order outlasts its alert, and correcting the notice renews the alert.
    still_applies = release.evacuation and not release.is_all_clear and release.incident.is_open
    alert = release.alert if is_in_force or still_applies else None
    return existing or _draft_from(actor, release, corrects=release, alert=alert)


@action
def revise_release(
    *, actor: Actor, release: Release, based_on: int | None = None, **wording: Any
) -> Release:
    """Save a new version, which voids every approval. Earlier versions are kept.

    The request fails only if someone has changed the same fields since `based_on`.
    """
    read = version_being_edited(actor, release, based_on)
    ensure_unchanged(release, read, all(getattr(read, n) == getattr(release, n) for n in wording))
    if (language := wording.get("language")) and language in [
        t.language for t in release.texts[1:]
    ]:
        raise Conflict(
            "The release already has a translation in that language.",
            code="already_exists",
            field="language",
        )
    _ensure_restricted(release.incident, wording.get("topics", ()))
    return save_changes(actor, release, wording)


@action
def translate(
    *, actor: Actor, release: Release, language: str, based_on: int | None = None, **words: str
) -> Release:
    """Add or replace a translation. It is approved together with the original."""
    read = version_being_edited(actor, release, based_on)
    if language == release.language:
        raise Invalid("That is the language of the original.", field="language")
    was, now = (each.text_in(language) for each in (read, release))
    ensure_unchanged(release, read, (was and was.words) == (now and now.words))
    text = Text(language, is_outdated=_outdates(read.texts[0], release.texts[0]), **words)
    texts = {each.language: each for each in release.texts[1:]} | {language: text}
    return save_changes(actor, release, {"translations": [asdict(each) for each in texts.values()]})


@action
def remove_translation(*, actor: Actor, release: Release, language: str) -> Release:
    """Remove a translation. It stays in the earlier versions."""
    version_being_edited(actor, release, None)
    kept = [each for each in release.translations if each["language"] != language]
    return save_changes(actor, release, {"translations": kept})


@action
def enclose(
    *, actor: Actor, release: Release, attachment: Attachment, enclosed: bool = True
) -> Release:
    """Add one of the incident's attachments to the release, or remove it.

    Attachments are approved together with the text.
    """
    version_being_edited(actor, release, None)
    files = {each["id"]: each for each in release.attachments}
    if enclosed:
        ensure_usable(attachment, release.incident)
        shown = {name: getattr(attachment, name) for name in ("title", "media_type", "size")}
        files[str(attachment.id)] = {
            "id": str(attachment.id),
            **shown,
            "sha256": attachment.file_id,
        }
    else:
        files.pop(str(attachment.id), None)
    if len(files) > MAX_ATTACHMENTS:
        raise TooLarge(
            f"A release can have at most {MAX_ATTACHMENTS} attachments.", field="attachment"
        )
    return save_changes(actor, release, {"attachments": list(files.values())})


@action
def fill_in(
    *,
    actor: Actor,
    release: Release,
    values: Mapping[str, str] | None = None,
    translated_values: TranslatedValues | None = None,
) -> Release:
    """Fill a draft's placeholders, in every language at once."""
    version_being_edited(actor, release, None)
    before = wording_of(release)
    _fill(release, values, translated_values)
    return release if wording_of(release) == before else _next_version(actor, release)


@action
def discard(*, actor: Actor, release: Release, reason: str = "") -> Release:
    """Discard a release that will not be published."""
    actor.authorize(right_to_handle(release), release)
    ensure_unpublished(release)
    release.status, release.awaiting, release.publish_at = Status.DISCARDED, [], None
    summary = writing.with_reason(f"Discarded {release}", reason)
    return writing.save(actor, release, "discarded", summary)


def right_to_handle(release: Release) -> str:
    """Return the right to submit or discard a release. An EOC has it only for a zone notice."""
    return SET_ZONE_STATUS if release.evacuation else DRAFT


def version_being_edited(actor: Actor, release: Release, based_on: int | None) -> Wording:
    """Check that the actor can edit the release, and return the version they were viewing."""
    actor.authorize(DRAFT, release)
    ensure_unpublished(release)
    read = release.versions.filter(version=based_on or release.version).first()
    if read is None:
        raise _version_changed(release, based_on, "based_on")
    return read


def save_first_version(actor: Actor, release: Release) -> Release:
    return _save_version(actor, release, "created", f"Release drafted: {release}")


def still_restricted(source: Release) -> list[str]:
    return [each for each in source.topics if each in topics_of(source.incident)]


def save_changes(actor: Actor, release: Release, changes: dict[str, Any]) -> Release:
    before, original = wording_of(release), release.texts[0]
    for name, value in changes.items():
        setattr(release, name, value)
    if _outdates(original, release.texts[0]):
        release.translations = [each | {"is_outdated": True} for each in release.translations]
    return release if wording_of(release) == before else _next_version(actor, release)


def wording_of(wording: Wording) -> dict[str, Any]:
    return {name: getattr(wording, name) for name in WORDING_FIELDS}


def update_pending_approvals(release: Release) -> None:
    release.awaiting = [str(commander.id) for commander in pending_approvers(release)]
    release.uncleared = uncleared_in(release)


def ensure_unpublished(release: Release) -> None:
    if release.status not in UNPUBLISHED:
        raise Conflict(
            f"This release has been {release.status}.",
            code=f"already_{release.status}",
            next_step="Draft a new one.",
        )


def ensure_published(release: Release) -> None:
    if release.status != Status.PUBLISHED:
        raise Conflict(f"This release is {release.status}, not published.", code="not_published")


def ensure_version(release: Release, version: int | None) -> None:
    if version is not None and version != release.version:
        raise _version_changed(release, version, "version")


def ensure_unchanged(release: Release, read: Wording, is_unchanged: bool) -> None:
    if not is_unchanged:
        raise _version_changed(release, read.version, "based_on")


def _version_changed(release: Release, version: int | None, field: str) -> Conflict:
    return Conflict(
        f"You read version {version}, and the release is now at version {release.version}.",
        code="version_changed",
        field=field,
        next_step="Review the changes, then try again.",
        version=release.version,
    )


def _ensure_restricted(incident: Incident, topics: Iterable[str]) -> None:
    """Reject unknown topics, because a misspelled topic would otherwise need no clearance."""
    if unknown := set(topics) - topics_of(incident).keys():
        raise Invalid(
            f"{unknown.pop()} is not a restricted topic at this incident.", field="topics"
        )


def _draft_from(actor: Actor, source: Release, **details: Any) -> Release:
    wording = wording_of(source) | {"topics": still_restricted(source)}
    return draft_release(actor=actor, incident=source.incident, **wording | details)


def _outdates(before: Text, after: Text) -> bool:
    """Adding wireless alert text makes a translation incomplete, but not outdated."""
    return any(getattr(before, name) not in {"", getattr(after, name)} for name in TEXT_FIELDS)


def _fill(
    release: Release,
    values: Mapping[str, str] | None,
    translated_values: TranslatedValues | None = None,
) -> None:
    """Fill in placeholders.

    A template gets no facts until it is used, and `values` never overrides an approved fact.
    A value that is not of its blank's type goes in as it was typed, for command to judge.
    """
    for language in translated_values or {}:
        if not release.text_in(language):
            raise Invalid(
                "The release has no text in that language.", field=f"translated_values.{language}"
            )

    def known_in(language: str) -> dict[str, str]:
        facts = {} if release.is_template else facts_of(release.incident, language)
        entries = entries_for(release, language, values, translated_values)
        return {each.blank.name: each.written or each.entered for each in entries} | facts

    def filled(text: Text) -> Text:
        known = known_in(text.language)
        words: dict[str, Any] = {name: fill(getattr(text, name), known) for name in TEXT_FIELDS}
        for name in ("wireless_text", "wireless_long_text"):
            words[name] = words[name].translate(ASCII_PUNCTUATION)
        return replace(text, **words)

    original, *translations = map(filled, release.texts)
    if release.alert:
        described = fill(release.alert["area_description"], known_in(release.language))
        release.alert = release.alert | {"area_description": described}
    for name in TEXT_FIELDS:
        setattr(release, name, getattr(original, name))
    release.translations = [asdict(each) for each in translations]


def _next_version(actor: Actor, release: Release) -> Release:
    _fill(release, None)
    release.version += 1
    release.status = Status.DRAFT
    return _save_version(actor, release, "revised", f"Version {release.version} saved: {release}")


def _save_version(actor: Actor, release: Release, verb: str, summary: str) -> Release:
    update_pending_approvals(release)
    writing.save(actor, release, verb, summary)
    version = ReleaseVersion(
        incident=release.incident,
        release=release,
        version=release.version,
        author=actor.account,
        author_name=actor.name,
        **wording_of(release),
    )
    writing.save(actor, version, "created", summary)
    return release
