"""The form in which the names of streets and places are compared."""

import re
from typing import NamedTuple

from core.folding import fold_text

Words = tuple[str, ...]


def _table(text: str) -> dict[str, str]:
    """Map each word to the first of its group."""
    return {word: group.split()[0] for group in text.split(",") for word in group.split()}


DIRECTIONS = _table(
    "n north, s south, e east, w west, ne northeast, nw northwest, se southeast, sw southwest"
)
# "Saint" and "Street" are one word here, because both are written "St".
SUFFIXES = _table(
    """st street str strt stret streets sts saint, ave avenue av aven avenu avenues,
    rd road, dr drive, ln lane, blvd boulevard, ct court,
    pl place, ter terrace terr, cir circle, hwy highway, pkwy parkway pky, way wy, aly alley,
    sq square, trl trail, expy expressway expwy, fwy freeway, tpke turnpike, pike, loop, row,
    plz plaza, xing crossing, cv cove, walk, run, path, byp bypass, ext extension extended"""
)
OTHER_WORDS = _table(
    """mt mount, ft fort, pt point, mtn mountain, hts heights, ctr center centre, jr junior,
    hosp hospital, elem elementary, univ university, sta station stn, dept department, cr creek crk,
    br bridge, i interstate, rt route rte sr, ste sainte, dr doctor"""
)
ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth"""
TENS = {"twent": 20, "thirt": 30, "fort": 40, "fift": 50, "sixt": 60, "sevent": 70}
TENS |= {"eight": 80, "ninet": 90}
NUMBERS = {word: str(number) for number, word in enumerate(ORDINALS.split(), start=1)}
NUMBERS |= {f"{stem}ieth": str(number) for stem, number in TENS.items()}
STANDARD = {**DIRECTIONS, **SUFFIXES, **OTHER_WORDS, **NUMBERS}
PHRASES = [
    (re.compile(r"'|(?<=\bu)\.(?=s\b)|(?<=\b[ns])\.(?=[ew]\b)"), ""),
    (re.compile(r"&"), " and "),
    (re.compile(r"\b(\d+)(?:st|nd|rd|th)\b"), r"\1"),
    (re.compile(r"\b(i|us|sr)(?=\d)"), r"\1 "),
    (re.compile(r"\bmlk\b"), "martin luther king"),
]
COMPOUND_ORDINAL = re.compile(rf"\b({'|'.join(TENS)})y[ -]?({'|'.join(ORDINALS.split()[:9])})\b")


def words_of(text: str) -> Words:
    text = fold_text(text)
    for pattern, replacement in PHRASES:
        text = pattern.sub(replacement, text)
    text = COMPOUND_ORDINAL.sub(lambda found: str(TENS[found[1]] + int(NUMBERS[found[2]])), text)
    return tuple(STANDARD.get(each, each) for each in re.findall(r"\w+", text) if each != "the")


class StreetName(NamedTuple):
    """A name in its parts, such as e, (pratt,) and st."""

    direction: str
    core: Words
    suffix: str

    @classmethod
    def readings(cls, words: Words) -> list["StreetName"]:
        """Return each way to read the words, the most divided first.

        "North Point Road" may be Point Road's north part, or the road to North Point.
        """
        directed = [("", words)]
        if words[1:] and words[-1] in DIRECTIONS:
            directed.insert(0, (words[-1], words[:-1]))
        if words[1:] and words[0] in DIRECTIONS:
            directed.insert(0, (words[0], words[1:]))
        readings = []
        for direction, rest in directed:
            if rest[1:] and rest[-1] in SUFFIXES:
                readings.append(cls(direction, rest[:-1], rest[-1]))
            # "North Avenue" is not the north part of a street named "Avenue".
            if not (direction and len(rest) == 1 and rest[0] in SUFFIXES):
                readings.append(cls(direction, rest, ""))
        return readings
