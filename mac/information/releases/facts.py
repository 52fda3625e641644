"""Fills placeholders with approved facts, and checks a release's figures against them."""

import re
from collections.abc import Iterator, Mapping

from core.observations import without_postdated
from core.times import text_in
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.models import SituationReport
from mac.information.releases.blanks.numbers import number_in
from mac.information.releases.blanks.types import Blank
from mac.information.releases.models import Release, Wording

PLACEHOLDER = re.compile(r"\{\{([^{}]*)\}\}")
# How each figure is written after its number, in English and in Spanish.
FIGURES = {
    "acres": r"[ -]acres?",
    "percent_contained": r" ?(?:%|percent|por ciento) (?:de )?(?:contain|conten)\w+",
    "personnel": r" (?:personnel|firefighters|bomberos)",
    "people_evacuated": r" (?:people|residents|personas) (?:\w+ ){0,2}evacua(?:ted|das)",
    "structures_destroyed": r" (?:structures|estructuras) (?:\w+ ){0,2}(?:destroyed|destruidas)",
    "people_threatened": r" (?:people|residents|personas) (?:\w+ ){0,2}(?:threatened|amenazadas)",
    "people_sheltered": r" (?:people|residents|personas) (?:\w+ ){0,2}(?:sheltered|albergadas)",
    "people_missing": r" (?:people|residents|personas) (?:\w+ ){0,2}(?:missing|desaparecidas)",
    "people_ill": r" (?:people|residents|personas) (?:\w+ ){0,2}(?:ill|enfermas)\b",
    "customers_without_service": r" (?:customers|clientes) (?:\w+ ){0,2}(?:without|sin)\b",
    "structures_damaged": r" (?:structures|estructuras) (?:\w+ ){0,2}(?:damaged|dañadas)",
    "injuries": r" (?:injuries|heridos|people (?:\w+ ){0,2}injured)",
    "fatalities": r" (?:fatalities|deaths|muertos)",
}
NUMBER = r"(about|around|nearly|roughly|approximately|over|more than|some|unos|casi|más de)? ?"
NUMBER += r"(?<![\d.,])(\d{1,3}(?:[,.]\d{3})+(?!\d)|\d{1,12}(?:\.\d{1,2})?)"
# The fraction by which an approximate figure may differ from the report.
APPROXIMATE_TOLERANCE = 0.1


def approved_report(incident: Incident) -> SituationReport | None:
    approved = SituationReport.objects.filter(incident=incident, approved_at__isnull=False)
    return without_postdated(approved).order_by("as_of", "created_at").last()


def facts_of(incident: Incident, language: str = "en") -> dict[str, str]:
    facts = {"incident": incident.name, "agency": str(incident.agency or "")}
    if report := approved_report(incident):
        stated = {name: getattr(report, name) for name in FIGURES}
        facts |= {name: number_in(language, n) for name, n in stated.items() if n is not None}
        facts["as_of"] = text_in(language, report.as_of, incident.time_zone)
    return {name: value for name, value in facts.items() if value}


def fill(text: str, values: Mapping[str, str]) -> str:
    return PLACEHOLDER.sub(lambda found: values.get(Blank.parse(found[1]).name) or found[0], text)


def placeholders_in(text: str) -> list[Blank]:
    return [Blank.parse(each) for each in PLACEHOLDER.findall(text)]


def typed_blanks_in(wording: Wording) -> list[Blank]:
    """Return each blank once. The first type that is stated for it holds in every language."""
    blanks: dict[str, Blank] = {}
    for each in placeholders_in(public_words(wording)):
        if each.name not in blanks or each.is_type_stated > blanks[each.name].is_type_stated:
            blanks[each.name] = each
    return list(blanks.values())


def blanks_in(wording: Wording) -> list[str]:
    return [each.name for each in typed_blanks_in(wording)]


def typed_blanks_to_fill(release: Release) -> list[Blank]:
    facts = facts_of(release.incident)
    return [each for each in typed_blanks_in(release) if each.name not in facts]


def blanks_to_fill(release: Release) -> list[str]:
    return [each.name for each in typed_blanks_to_fill(release)]


def public_words(wording: Wording) -> str:
    area = [wording.alert["area_description"]] if wording.alert else []
    return "\n".join([*(each.words for each in wording.texts), *area])


def conflicts_in(wording: Wording, report: SituationReport | None) -> Iterator[tuple[str, str]]:
    """Yield the name and the wording of each figure that differs from the report."""
    words = public_words(wording)
    for name, unit in FIGURES.items() if report else ():
        reported = getattr(report, name)
        for found in (
            re.finditer(NUMBER + unit, words, re.IGNORECASE) if reported is not None else ()
        ):
            stated = float(re.sub(r"[,.](?=\d{3})", "", found[2]))
            if abs(stated - reported) > max(
                reported * APPROXIMATE_TOLERANCE if found[1] else 0, 0.5
            ):
                yield name, found[0].strip()
