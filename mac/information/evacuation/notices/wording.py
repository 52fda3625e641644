"""Writes a zone notice in each language, from a template and the names of its zones."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path
from typing import Any

from django.utils.text import capfirst

from mac.information.alerts.cap import with_exercise_label
from mac.information.alerts.terms import MAX_WIRELESS_LENGTHS
from mac.information.evacuation.models import ZoneStatus
from mac.information.evacuation.notices.shelters import Shelter
from mac.information.releases.actions.drafting import ASCII_PUNCTUATION
from mac.information.releases.blanks.places import place_in
from mac.information.releases.facts import facts_of, fill
from mac.information.releases.models import TEXT_FIELDS, Release, Text
from mac.information.releases.standard import STANDARD

BUILT_IN = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
PHRASES: dict[str, dict[str, str]] = BUILT_IN["phrases"]
STANDARDS: dict[str, dict[str, Any]] = {
    ZoneStatus.ORDER: STANDARD["evacuation_order"],
    ZoneStatus.WARNING: STANDARD["evacuation_warning"],
    ZoneStatus.SHELTER_IN_PLACE: STANDARD["shelter_in_place"],
}
MAX_TITLE_LENGTH = 200
# A short name with a digit, or a letter or two, needs the word "Zone" to make sense.
CODE = re.compile(r"(?:zone |zona )?((?=\S*\d)\S+|\w{1,2})|(?:zone|zona) (.+)", re.IGNORECASE)
# What is left out, in this order, when there is nothing to put in a blank.
OPTIONAL = [
    r"(?:Use|Vaya por) \{\{route(?::\w+)?\}\}\. ?",
    r" (?:by|por) \{\{route(?::\w+)?\}\}",
    r"\{\{agency\}\}: ",
    # In a sentence that also names the area, the blank stays for someone to fill in.
    r"(?<![^.\n]) ?[^.\n{]*\{\{(?:route|shelter)(?::\w+)?\}\}[^.\n{]*\.",
]

Terms = dict[str, Any]


def wording_for(
    notice: Release, template: Release | None, shelters: Sequence[Shelter] = ()
) -> dict[str, Any]:
    """Return the notice's text fields, in every language of the template and the built-in text."""
    texts = {each.language: each for each in template.texts} if template else {}
    for text in _built_in(notice.evacuation_terms):
        texts.setdefault(text.language, text)
    return _as_fields([_write(notice, each, shelters) for each in texts.values()])


def reworded(notice: Release, terms: Terms) -> dict[str, Any]:
    """Return the notice's own words, changed only as far as its new `terms` require."""
    before = notice.evacuation_terms
    fresh = Release(incident=notice.incident, is_exercise=notice.is_exercise, evacuation=terms)
    plain = {each.language: _write(fresh, each, ()) for each in _built_in(terms)}
    left = [name for name in _names(before) if name not in _names(terms)]
    return _as_fields(
        [_reword(each, before, terms, left, plain.get(each.language)) for each in notice.texts]
    )


def area_names(terms: Terms, language: str) -> list[str]:
    """Return the ways to name the notice's area, from the fullest to the shortest."""
    names, phrases = _names(terms), PHRASES.get(language)
    if phrases is None:
        return [_list_zones(names, language), f"{names[0]} (+{len(names) - 1})"]
    counted = [phrases["count"].format(len(names))] if len(names) > 1 else []
    return [_list_zones(names, language), *counted]


def _names(terms: Terms) -> list[str]:
    # Braces would be read as a blank.
    return list(dict.fromkeys(re.sub("[{}]", "", each["name"]) for each in terms["zones"]))


def _list_zones(names: Sequence[str], language: str) -> str:
    if (phrases := PHRASES.get(language)) is None:
        return ", ".join(names)
    codes = [((found := CODE.fullmatch(each)) and (found[1] or found[2])) or "" for each in names]
    if all(codes):
        return phrases["zones" if len(codes) > 1 else "zone"].format(_join(codes, phrases["and"]))
    each = [phrases["zone"].format(c) if c else n for c, n in zip(codes, names, strict=True)]
    return _join(each, phrases["and"])


def _join(things: Sequence[object], last: str) -> str:
    words = [str(each) for each in things]
    return last.join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _phrases(language: str) -> dict[str, str]:
    return PHRASES.get(language, PHRASES["en"])


def _built_in(terms: Terms) -> list[Text]:
    if standard := STANDARDS.get(terms["status"]):
        original = Text("en", *(standard.get(name, "") for name in TEXT_FIELDS))
        return [original, *(Text(**each) for each in standard["translations"])]
    # Nobody is told that they can return while another notice covers any of the zones.
    is_held = any(each["is_held"] for each in terms["zones"])
    return [Text(**each) for each in BUILT_IN["texts"]["normal" if is_held else terms["status"]]]


def _write(notice: Release, text: Text, shelters: Sequence[Shelter]) -> Text:
    terms, language, phrases = notice.evacuation_terms, text.language, _phrases(text.language)
    facts, areas = facts_of(notice.incident, language), area_names(terms, language)
    unnamed = {"incident": phrases["emergency"]}
    facts |= unnamed if notice.incident.is_restricted else {}
    route = terms["route"]
    facts["route"] = (route and language != "en" and place_in(language, route)) or route
    everywhere = _join(shelters, phrases["or"] if language in PHRASES else ", ")
    paragraphs = [_fill(text.body, facts | {"area": areas[0], "shelter": everywhere})]
    if shelters and "{{shelter" not in text.body:
        paragraphs.append(phrases["shelters"].format(everywhere))

    # A phone's text gives up the details first, then the zones' names, and never the instruction.
    nearest = facts | {"shelter": shelters[0].name if shelters else ""}
    details = [nearest, facts, facts | {"route": ""}, unnamed]
    on_phones = [d | {"area": a} for a, d in product([areas[0], phrases["here"]], details)]
    label = len(with_exercise_label(language, ".", notice.is_exercise)) - 1
    wireless: dict[str, Any] = {
        name: _fit(getattr(text, name), on_phones, limit - label).translate(ASCII_PUNCTUATION)
        for name, limit in MAX_WIRELESS_LENGTHS.items()
    }
    return replace(
        text,
        title=_fit(text.title, [facts | {"area": each} for each in areas], MAX_TITLE_LENGTH),
        body="\n\n".join([*paragraphs, *_cautions(terms, language)]),
        **wireless,
    )


def _fit(words: str, choices: Sequence[dict[str, str]], limit: int) -> str:
    for values in choices:
        if len(filled := _fill(words, values)) <= limit:
            break
    return filled


def _fill(words: str, values: dict[str, str]) -> str:
    # A value such as "Mt. Baldy Rd." has periods of its own, so what is omitted goes first.
    for pattern in OPTIONAL:
        words = re.sub(pattern, lambda it: it[0] if fill(it[0], values) != it[0] else "", words)
    if (generic := values.get("incident")) in {each["emergency"] for each in PHRASES.values()}:
        words = re.sub(r"(?<=\. )\{\{incident\}\}", str(generic).capitalize(), words)
    words = re.sub(r"(?<!\.)\.\.(?!\.)", ".", fill(words, values))
    return str(capfirst(re.sub(r"\n\s*\n\s*", "\n\n", words).replace(" \n", "\n").strip()))


def _cautions(terms: Terms, language: str) -> Iterator[str]:
    held = {"zones": [each for each in terms["zones"] if each["is_held"]]}
    if held["zones"]:
        yield _phrases(language)["held"].format(_list_zones(_names(held), language))
    elif terms["override"]:
        yield _phrases(language)["overrides"]


def _reword(text: Text, before: Terms, terms: Terms, left: list[str], plain: Text | None) -> Text:
    language, body = text.language, text.body
    for caution in _cautions(before, language):
        body = body.replace(caution, "").strip()
    words: dict[str, Any] = {name: getattr(text, name) for name in TEXT_FIELDS} | {"body": body}
    areas = area_names(terms, language)
    if left:
        for old, new in zip(area_names(before, language), [areas[0], areas[-1]], strict=False):
            words = {name: _substitute(each, old, new) for name, each in words.items()}
        # Someone may have reworded the notice, so that it names a zone in another way.
        if areas[0].casefold() not in words["body"].casefold() or _mentions(
            words["body"], left, areas
        ):
            note = _phrases(language)["narrowed"].format(areas[0], _list_zones(left, language))
            words["body"] = f"{note}\n\n{words['body']}"
        for name in ("title", *MAX_WIRELESS_LENGTHS):
            if plain and _mentions(words[name], left, areas):
                words[name] = getattr(plain, name)
    words["body"] = "\n\n".join([words["body"], *_cautions(terms, language)])
    return replace(text, **words)


def _substitute(words: str, old: str, new: str) -> str:
    def cased(found: re.Match[str]) -> str:
        return new if found[0] == old else str(capfirst(new))

    return re.sub(rf"(?<!\w){re.escape(old)}(?!\w)", cased, words, flags=re.IGNORECASE)


def _mentions(words: str, names: Sequence[str], areas: Sequence[str]) -> bool:
    """Return whether the words name any of these zones, outside the notice's own list of zones."""
    for area in areas:
        words = re.sub(re.escape(area), "", words, flags=re.IGNORECASE)
    shortest = [((found := CODE.fullmatch(e)) and (found[1] or found[2])) or e for e in names]
    return any(re.search(rf"(?<!\w){re.escape(each)}(?!\w)", words) for each in shortest)


def _as_fields(texts: Sequence[Text]) -> dict[str, Any]:
    original, *translations = texts
    fields = {name: getattr(original, name) for name in ["language", *TEXT_FIELDS]}
    return fields | {"translations": [asdict(each) for each in translations]}
