"""Tells a place's name from a statement, and words a place for another language.

A place is one or more names, joined by connectors such as "and". Anything else is rejected, which
costs only an ordinary approval.
"""

import re
import tomllib
import unicodedata
from itertools import pairwise
from pathlib import Path

_VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))


def _listed(*names: str) -> frozenset[str]:
    return frozenset(word for name in names for word in _VOCABULARY[name].split())


MAX_PLACE_LENGTH = 60
_MAX_NAME_WORDS = 7
_STATEMENT, _AMBIGUOUS = _listed("statement"), _listed("ambiguous")
_ENDINGS, _NUMBERED = _listed("endings"), _listed("numbered")
_KINDS = _listed("endings", "numbered", "kinds")
_FEATURES, _PREFIXES = _listed("features"), _listed("prefixes")
_HEADLINE = _listed("headline", "statement")
_PARTICLES, _ABBREVIATIONS = _listed("particles"), _listed("abbreviations")
_SPANISH: dict[str, str] = _VOCABULARY["spanish"]
_CONNECTORS: dict[str, list[str]] = {
    word: row for row in reversed(_VOCABULARY["connectors"]) for word in row[:2]
}
# A Spanish connector counts only in lowercase, because Zone A and Route Y are names.
_CONNECTOR_WORDS = "|".join(
    f"(?i:{word})" if word == _CONNECTORS[word][0] else word
    for word in sorted(_CONNECTORS, key=len, reverse=True)
)
_SEPARATOR = re.compile(rf"([,()/&]|(?<!\S)(?:-|{_CONNECTOR_WORDS})(?!\S))")
_KNOWN_NAME = re.compile(rf"\b(?:{'|'.join(_VOCABULARY['names'])})\b|\bno\.? ?(?=\d)")
_PHONE_NUMBER = re.compile(r"\d{3}\D{1,2}\d{3}\D\d{4}|\d{7}|\d{3}-\d{4}$")
_PLAIN_LETTERS = str.maketrans(
    dict(zip("øłđ\u0131\u2018\u2019\u02bb\u2013", "oldi'''-", strict=True))
    | {"ß": "ss", "æ": "ae", "œ": "oe", "º": "o", "ª": "a"}
)
_DIGITS_AS_LETTERS = [str.maketrans("013457", letters) for letters in ("oieast", "oleast")]


def is_place(text: str) -> bool:
    if len(text) > MAX_PLACE_LENGTH or _PHONE_NUMBER.search(text):
        return False
    if not re.fullmatch(r"[a-z0-9 .,'#&/()-]+", _fold(text)):
        return False
    names = [each.split() for each in _SEPARATOR.split(text)[::2]]
    is_finished = bool(names[-1]) or text.endswith(")")
    return (
        is_finished
        and any(names)
        and not has_statement_word(text)
        and all(_is_name(each, is_lowercase=text.islower()) for each in names if each)
    )


def unmarked_names(place: str) -> list[str]:
    """Return the names of several words that do not say what kind of place they are.

    Their form cannot tell them from a person's name, or from a statement in capitals.
    """
    names = [each.strip() for each in _SEPARATOR.split(place)[::2]]
    return [each for each in names if not _is_marked(_fold(each).replace(".", "").split())]


def continues_name(word: str) -> bool:
    """Return whether this word makes the name before it into a longer one, as in Mill Road."""
    return word[:1].isupper() and _fold(word) not in _HEADLINE


def has_statement_word(text: str) -> bool:
    """Look for a word such as "except", even if it is spaced out or spelled with digits."""
    # I-5 is a highway, and neither it nor Avenue I is the pronoun.
    return any(word in _STATEMENT for word in _readings(text) if len(word) > 1)


def place_in(language: str, place: str) -> str | None:
    """Translate the words around the names, or return None if that takes a person.

    The names stay as they are on the signs.
    """
    parts = []
    for index, part in enumerate(_SEPARATOR.split(place)):
        word = part.strip()
        translated = _connector_in(language, word) if index % 2 else _name_in(language, word)
        if translated is None:
            return None
        parts.append(part.replace(word, translated))
    return "".join(parts)


def area_in(language: str, description: str) -> str:
    """Translate an alert's area if it is only a list of places. It has no other translation."""
    places, *more = re.split(r" and (\d+) more$", description)
    if language == "en" or not all(map(is_place, places.split(", "))):
        return description
    translated = place_in(language, places) or places
    return f"{translated} (+{more[0]})" if more else translated


def _fold(text: str) -> str:
    """Remove case and accents. A look-alike from another alphabet stays as it is."""
    letters = unicodedata.normalize("NFD", text.lower().translate(_PLAIN_LETTERS))
    return re.sub(r"(?<=[a-z])[\u0300-\u032f]{1,2}", "", letters)


def _readings(text: str) -> set[str]:
    readings = set()
    for spelling in (text, re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)):
        folded = _KNOWN_NAME.sub(" ", _fold(spelling).replace("'", ""))
        joined = re.sub(r"(?<=\b[a-z0-9])\W+(?=[a-z0-9]\b)", "", folded)
        for each in (folded, joined, re.sub(r"[.#-]", "", folded)):
            readings |= set(re.findall("[a-z]+", each))
            # A short code such as 15 or G0 is a number, not a disguised word.
            for word in re.findall(r"\b(?=\w*[a-z]\w*[a-z])\w{3,}", each):
                readings |= {word.translate(table) for table in _DIGITS_AS_LETTERS}
    return readings


def _is_name(written: list[str], *, is_lowercase: bool) -> bool:
    words = [_fold(each).rstrip(".") for each in written]
    if len(words) > _MAX_NAME_WORDS or not all(map(_is_punctuated_as_name, written)):
        return False
    ends_as_place = _is_generic(words[-1])
    own = [
        each
        for each, word in zip(written, words, strict=True)
        if not (_is_generic(word) or word in _PARTICLES)
    ]
    # Someone in a hurry may type "mill road" or "larch hollow".
    is_hurried = is_lowercase and ends_as_place and len(own) <= 2
    if not is_hurried and any(each.islower() for each in own):
        return False
    # May Street is a name. Safe Zone, All Clear Road and No Mill Road are not.
    ambiguous = _readings(" ".join(written)) & _AMBIGUOUS
    if ambiguous and (
        "no" in ambiguous or len(ambiguous) > 1 or words[-1] not in _KINDS - _NUMBERED
    ):
        return False
    # Once a name is complete, as Zone 4 and Mill Road are, more words would say something about it.
    for index, (word, following) in enumerate(pairwise(words)):
        if word in _NUMBERED and (_is_label(following) or following[0].isdigit()):
            rest = words[index + 2 :]
            return _is_label(following) and (
                all(map(_is_generic, rest))
                or (
                    rest[0] in _PARTICLES
                    and _is_name(written[index + 2 :], is_lowercase=is_lowercase)
                )
            )
        if following in _ENDINGS and not ends_as_place:
            return words[index + 2] in _PARTICLES
    return True


def _is_marked(words: list[str]) -> bool:
    words = words[1:] if words[:1] == ["the"] else words
    if len(words) < 2 or words[0] in _PREFIXES or _KNOWN_NAME.search(" ".join(words)):
        return True
    # The kind can also come before a qualifier, as in Basilica Church of Saint Mary.
    heads = [word for word, following in pairwise(words) if following in _PARTICLES]
    return any(_is_generic(each) or each in _FEATURES for each in [*heads, words[-1]])


def _is_label(word: str) -> bool:
    """Return whether this is a number or a code, such as 5th, B or LAC-E123."""
    return len(word) == 1 or (any(map(str.isdigit, word)) and not re.search("[a-z]{5}", word))


def _is_generic(word: str) -> bool:
    return word in _KINDS or _is_label(word)


def _is_punctuated_as_name(word: str) -> bool:
    """Allow a period only where it cannot end a sentence or make a web address."""
    folded = _fold(word)
    return bool(re.search(r"\w", folded)) and (
        "." not in folded
        or folded.removesuffix(".") in _ABBREVIATIONS
        or bool(re.fullmatch(r"([a-z]\.)+|\d+\.\d+", folded))
    )


def _connector_in(language: str, connector: str) -> str | None:
    if connector.lower() not in _CONNECTORS:
        return connector
    english, spanish, sign = _CONNECTORS[connector.lower()]
    return {"en": english, "es": spanish}.get(language, sign) or None


def _name_in(language: str, name: str) -> str | None:
    glossary = {
        "es": _SPANISH,
        "en": {spanish: english for english, spanish in _SPANISH.items()},
    }.get(language, {})
    if name in glossary:
        return glossary[name]
    if name.islower() and not re.search(r"\d", name):
        return None if name.split()[0] in _PARTICLES else name
    name = name.removeprefix("the ")
    if language == "es":
        name = re.sub(r"(?i)^(z)one(s?)(?= (\w$|\S*\d))", r"\1ona\2", name)
    words = name.split(" ")
    # A lowercase word such as "northbound" describes the place, and is not part of its name.
    described = [each for each in words if each in _SPANISH] if language != "en" else []
    described += [
        each
        for each, following in pairwise(words)
        if each in _KINDS and not _is_label(following) and not name.islower()
    ]
    if any(each not in glossary for each in described):
        return None
    return " ".join(glossary[each] if each in described else each for each in words)
