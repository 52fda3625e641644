"""Command approves a template without seeing its values, so they must not change its meaning."""

import re
from collections.abc import Mapping

from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Finding, Findings, advisory
from core.rules.catalog import refusal
from core.wording import listed
from incidents.base.incident.models import Incident
from mac.information.releases.actions.topics import VICTIMS, topics_in
from mac.information.releases.blanks.places import has_statement_word
from mac.information.releases.blanks.queries import (
    unapproved_names,
    unknown_names,
    victims_at,
    was_approved,
)
from mac.information.releases.blanks.types import BlankType
from mac.information.releases.blanks.values import Entry, TranslatedValues, entries_for
from mac.information.releases.facts import PLACEHOLDER, facts_of, fill, placeholders_in
from mac.information.releases.languages import LANGUAGES
from mac.information.releases.models import Approval, Release, Text

Status = Release.Status
_ASK_COMMAND = "draft a release from this template and ask command to approve it."
_TOUCHING_BLANKS = re.compile(rf"(?:{PLACEHOLDER.pattern}){{2,}}")


def require_issuable_values(
    template: Release, values: Mapping[str, str] | None, translated_values: TranslatedValues | None
) -> None:
    """Check everything that goes into a notice that command will not see before the public."""
    facts = facts_of(template.incident)
    original = entries_for(template, template.language, values, translated_values)
    for text in template.texts:
        used = {each.name for each in placeholders_in(text.words)} - facts.keys()
        entries = entries_for(template, text.language, values, translated_values)
        entries = [each for each in entries if each.blank.name in used]
        _ensure_no_restricted_topic(template, entries)
        require_plain_values(template, text, entries, original)
        require_translated_values(entries)


@refusal(
    "A notice is issued from a template only if each blank holds a short value of its type: a "
    "place, a time, a number or a phone number. Anything else needs command's approval.",
    code="blank_needs_approval",
)
def require_plain_values(
    template: Release, text: Text, entries: list[Entry], original: list[Entry]
) -> Problem | None:
    def objection(detail: str, field: str | None = None) -> Problem:
        next_step = f"Correct it, or {_ASK_COMMAND}"
        return Conflict(detail, field=field, next_step=next_step, about=str(template.ref))

    originals = {each.blank.name: each for each in original}
    for entry in entries:
        blank = entry.blank
        if not blank.type_of(entry.entered):
            return objection(f"{blank.label} takes only {blank.hint}.", entry.field)
        is_place = blank.type_of(entry.entered) == BlankType.PLACE
        if is_place and (unknown := unknown_names(template, entry.entered)):
            detail = (
                f"MACS cannot tell that {unknown[0]} is a place. End it with the kind of place, "
                "such as Road, School or Area."
            )
            return objection(detail, entry.field)
        if not _agrees(entry, originals.get(blank.name, entry)):
            detail = f"{blank.label} has a different number or time in {text.language_name}."
            return objection(detail, entry.field)
    entered = {each.blank.name: each.entered for each in entries}
    for run in _TOUCHING_BLANKS.finditer(text.words):
        if has_statement_word(PLACEHOLDER.sub(" ", fill(run[0], entered))):
            return objection("Together, these values read as a statement.", "values")
    if renamed := unapproved_names(template):
        return objection(
            f"The {renamed[0]}'s name has changed since command approved this template, and it "
            "no longer reads as only a name."
        )
    return None


@refusal(
    "A notice that is issued from a template has each value in each of its languages.",
    code="blank_not_translated",
)
def require_translated_values(entries: list[Entry]) -> Problem | None:
    for entry in entries:
        if entry.written is None:
            is_time = entry.blank.type_of(entry.entered) == BlankType.TIME
            language = LANGUAGES[entry.language]
            return Conflict(
                f"{entry.blank.label} has words that MACS cannot translate into {language}.",
                field=f"translated_values.{entry.language}.{entry.blank.name}",
                next_step=(
                    "Enter a date and time instead, such as 2026-01-07T18:00."
                    if is_time
                    else f"Enter it in {language} too, or use only the place's name."
                ),
            )
    return None


@advisory(
    "An evacuation or shelter template that was approved can no longer be issued, such as after a "
    "change of command.",
    code="template_disabled",
    within=Incident,
    following=[Incident, Release, Approval],
)
def template_disabled(incident: Incident) -> Findings:
    if not incident.is_open:
        return
    templates = fetch(
        lambda i: Release.objects.filter(
            incident=i,
            is_template=True,
            kind__in=[Release.Kind.EVACUATION_NOTICE, Release.Kind.SHELTER_NOTICE],
            status__in=[Status.SUBMITTED, Status.APPROVED],
        ),
        incident,
    )
    for template in templates:
        if (needed := _needed_to_issue(template)) and was_approved(template):
            # Everyone on the incident sees an advisory, so it does not quote the template.
            kind = template.get_kind_display().lower()
            yield Finding(template, f"An approved {kind} template cannot be issued until {needed}.")


def _needed_to_issue(template: Release) -> str:
    if template.status != Status.APPROVED:
        return "the current command approves it"
    if template.uncleared:
        return "command clears its restricted topics"
    if renamed := unapproved_names(template):
        return f"command approves it with the new name of the {renamed[0]}"
    return ""


def _ensure_no_restricted_topic(template: Release, entries: list[Entry]) -> None:
    """A template's clearance covers the words that command read, and not the values."""
    entered = " ".join(each.entered for each in entries)
    spellings = [entered, re.sub(r"[\W_]+", " ", entered)]
    topics = topics_in(Release(incident=template.incident, body="\n".join(spellings)))
    words = f" {spellings[1].casefold()} "
    victims = (re.sub(r"[\W_]+", " ", each).strip() for each in victims_at(template.incident))
    if VICTIMS not in topics and any(f" {each} " in words for each in victims):
        topics.append(VICTIMS)
    if topics:
        raise Conflict(
            f"The values mention these restricted topics: {listed(topics)}.",
            code="sensitive_topic",
            field="values",
            next_step=f"Remove them, or {_ASK_COMMAND}",
        )


def _agrees(entry: Entry, original: Entry) -> bool:
    """A translation must not send its readers to another zone, or give them another time."""

    def essentials(each: Entry) -> list[str]:
        text = each.blank.write(each.entered, "es", "UTC", translate=True) or each.entered
        match each.blank.type_of(each.entered):
            case BlankType.TIME:
                return [text]
            case BlankType.PHONE:
                return re.findall(r"\d", text)
        return re.findall(r"\d+", text)

    return essentials(entry) == essentials(original)
