"""Works out each pasted person's agency and roles, from the words beside their name."""

import re
from dataclasses import dataclass

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Jurisdiction
from core.folding import fold_text
from core.search import named
from mac.eoc.setup.pasting import Entry
from mac.eoc.setup.queries import agencies_by_discipline
from mac.eoc.setup.usual import USUAL_AGENCIES, USUAL_ROLES, UsualRole

FILLERS = {"agency", "county", "department", "dept", "office", "of", "the", "and", "services"}
TITLES = {"chief", "deputy", "assistant", "director", "captain", "lieutenant", "sergeant"}
TITLES |= {"officer", "coordinator", "manager", "marshal", "supervisor", "battalion", "lead"}
ROLE_WORDS = {w for role in USUAL_ROLES.values() for each in role.phrases for w in each.split()}
AGENCY_WORDS = {w for one in USUAL_AGENCIES.values() for each in one.phrases for w in each.split()}
VOCABULARY = FILLERS | TITLES | ROLE_WORDS | AGENCY_WORDS


@dataclass(frozen=True)
class Colleague:
    entry: Entry
    agency: Agency | None
    roles: list[UsualRole]
    title: str


class Interpreter:
    def __init__(self, place: Jurisdiction) -> None:
        self._place_words = set(_words(place.name))
        holders = agencies_by_discipline(place)
        self._by_phrase = {
            phrase: holders[usual.disciplines[0]]
            for usual in USUAL_AGENCIES.values()
            if usual.disciplines[0] in holders
            for phrase in usual.phrases
        }

    def is_known(self, text: str) -> bool:
        # The place's name alone may be a person's, as Travis is.
        words = set(_words(text)) - self._place_words
        return bool(words) and (words <= VOCABULARY or self._agency_named(text) is not None)

    def interpret(self, entry: Entry) -> Colleague:
        agency = self._agency_named(entry.agency) if entry.agency else None
        titles = []
        for detail in entry.details:
            if not (entry.agency or agency) and (agency := self._agency_named(detail)):
                continue
            titles.append(detail)
        if not (entry.agency or agency):
            # "Fire chief" names an agency, and "Austin fire chief" names a different one.
            known = [each for each in titles if self.is_known(each)]
            hinted = (a for phrase, a in self._by_phrase.items() if _mentions(known, phrase))
            agency = next(hinted, None)
        roles = [role for role in USUAL_ROLES.values() if _gives(titles, role)]
        return Colleague(entry, agency, roles, ", ".join(titles)[:100])

    def _agency_named(self, text: str) -> Agency | None:
        core = " ".join(w for w in _words(text) if w not in FILLERS | self._place_words)
        if core != "emergency manager" and core in self._by_phrase:
            return self._by_phrase[core]
        found = named(Agency.objects.all(), text) or list(Agency.objects.filter(code=text))
        return found[0] if len(found) == 1 else None


def _gives(titles: list[str], role: UsualRole) -> bool:
    # An executive assistant is not an executive, so a role in an agency must stand alone.
    parts = [each for title in titles for each in re.split(r"[,;/&+]| and ", title)]
    if role.at_eoc is None:
        cores = {" ".join(w for w in _words(each) if w not in FILLERS) for each in parts}
        return not cores.isdisjoint(role.phrases) and "county" not in _words(" ".join(parts))
    return any(_mentions(parts, phrase) for phrase in role.phrases)


def _mentions(texts: list[str], phrase: str) -> bool:
    return any(f" {phrase} " in f" {' '.join(_words(each))} " for each in texts)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"['.]", "", fold_text(text)))
