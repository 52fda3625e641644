from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NotRequired, TypedDict

from django.db.models import QuerySet
from django.utils import timezone

from core.access.policy import Viewer
from core.records import Record
from core.times import local_text
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.board.board import Board


class Sheet(TypedDict):
    """One copy of a form. `values` maps each block number to text, table rows or a figure."""

    form: str
    subject: str
    is_draft: bool
    is_superseded: NotRequired[bool]
    values: dict[str, Any]


@dataclass
class Source:
    """The data that fills forms: an incident, the viewer, and the filters that they requested."""

    incident: Incident
    viewer: Viewer | None = None
    narrowing: dict[str, Record] = field(default_factory=dict)

    @cached_property
    def board(self) -> Board:
        return Board(self.incident)

    @property
    def period(self) -> OperationalPeriod | None:
        period = self.narrowing.get("operational_period")
        return period if isinstance(period, OperationalPeriod) else None

    @property
    def name(self) -> str:
        return clipped(self.incident.name)

    @property
    def prepared(self) -> str:
        return f"MACS, from the incident's record, {self.when(timezone.now())}"

    def name_of(self, other: Incident) -> str:
        may_see = self.viewer and self.viewer.may(other.read_right, other.ref)
        return f"{other} ({other.number})" if may_see else "Another incident"

    def records(self, records: QuerySet[Any], *, during: str = "", **lookups: str) -> QuerySet[Any]:
        """Filter records to this incident and the requested filters.

        `lookups` maps each query parameter to a column. `during` names the time column that must
        fall within the requested period.
        """
        records = records.filter(incident=self.incident)
        for parameter, column in lookups.items():
            if parameter in self.narrowing:
                records = records.filter(**{column: self.narrowing[parameter].id})
        if during and self.period:
            records = records.filter(
                **{f"{during}__gte": self.period.starts_at, f"{during}__lt": self.period.ends_at}
            )
        return records

    def when(self, moment: datetime | None, *, brief: bool = False) -> str:
        if moment is None:
            return ""
        return local_text(moment, self.incident.time_zone, year=not brief)

    def span(self, period: OperationalPeriod | None) -> str:
        if period is None:
            return ""
        return f"No. {period.number}: {self.when(period.starts_at)} to {self.when(period.ends_at)}"

    def sheet(
        self, form: str, values: dict[Any, Any], subject: str = "", *, is_draft: bool = False
    ) -> Sheet:
        def plain(value: Any) -> Any:
            if isinstance(value, list):
                return [[plain(cell) for cell in cells] for cells in value]
            return value if isinstance(value, dict) else "" if value is None else str(value)

        filled = {str(number): plain(value) for number, value in {1: self.name, **values}.items()}
        return {"form": form, "subject": subject, "is_draft": is_draft, "values": filled}


def clipped(words: object, most: int = 70) -> str:
    """Shorten text for the blocks that repeat on every page, which have room for two lines."""
    text = " ".join(str(words).split())
    return text if len(text) <= most else f"{text[: most - 1]}…"


def lines(*parts: object) -> str:
    return "\n".join(str(each) for each in parts if each)


def joined(*parts: object) -> str:
    return ", ".join(str(each) for each in parts if each)


def labeled(label: str, value: object) -> str:
    return f"{label}: {value}" if value else ""


def numbered(items: list[str]) -> str:
    return lines(*(f"{number}. {each}" for number, each in enumerate(items, start=1)))
