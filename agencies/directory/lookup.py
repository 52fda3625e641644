"""Finds the agency that a row of an imported file refers to."""

from collections import defaultdict

from agencies.directory.models import Agency
from core.access.actor import Actor
from core.folding import fold_text
from core.imports.kinds import Column
from core.imports.lines import Line
from core.problems import Forbidden, Invalid
from core.search import best_matches
from core.wording import listed

AGENCY_HEADINGS = [
    "agency name",
    "agency",
    "department name",
    "department",
    "dept",
    "fire department",
]
AGENCY_HEADINGS += [
    "fire dept name",
    "home agency",
    "home unit or agency",
    "home unit",
    "organization",
]
AGENCY_COLUMNS = {
    "agency": Column(
        "The agency's code or name.", [*AGENCY_HEADINGS, "owner", "employer"], is_common=True
    ),
    "agency_code": Column(aliases=["agency id", "department code", "dept code", "FDID"]),
}


class AgencyFinder:
    def __init__(self, actor: Actor) -> None:
        self._actor = actor
        self._by_code = Agency.objects.in_bulk(field_name="code")
        self._by_name = defaultdict(list)
        for agency in list(self._by_code.values()):
            self._by_code[str(agency.id).upper()] = agency
            self._by_name[fold_text(agency.name)].append(agency)
        self._rights: dict[tuple[Agency, str], bool] = {}

    def candidates(self, line: Line) -> list[Agency]:
        code, name = line.key("agency_code").upper(), line.key("agency").upper()
        named = best_matches(self._by_name.get(fold_text(name or code), []), name or code)
        if (coded := self._with_code(code)) is None:
            return [agency] if (agency := self._with_code(name)) else named
        if not name or not named or coded in named:
            return [coded]
        # When two states use the same FDID, the later agency's code has its state as a prefix.
        return [each for each in named if each.code.endswith(f"-{coded.code}")] or [coded, *named]

    def _with_code(self, text: str) -> Agency | None:
        # WFIGS omits the country from a unit ID, and spreadsheets drop an FDID's leading zeros.
        codes = (text, f"US{text}", text.zfill(5)) if text else ()
        return next((self._by_code[each] for each in codes if each in self._by_code), None)

    def find(self, line: Line) -> Agency | None:
        found = self.candidates(line)
        if len(found) > 1:
            codes = listed(sorted(each.code for each in found))
            cause = f"This matches more than one agency. Use just one of these codes: {codes}."
            raise Invalid(cause, field="agency")
        return found[0] if found else None

    def find_authorized(self, line: Line, right: str) -> Agency:
        """Return the row's agency. It must exist, and the actor must have `right` in it."""
        agency, field = self.find(line), "agency" if line.text("agency") else "agency_code"
        if agency is None and line.text(field):
            cause = f"No agency has the name or code “{line.text(field)}”. Add the agency first."
            raise Invalid(cause, field=field)
        if agency is None:
            cause = "The agency is missing. For rows with no agency, use --set agency=CODE."
            raise Invalid(cause, field="agency")
        if (agency, right) not in self._rights:
            self._rights[agency, right] = self._actor.may(right, agency)
        if not self._rights[agency, right]:
            raise Forbidden(
                f"You do not have permission to edit the records of {agency}.", field=field
            )
        return agency
