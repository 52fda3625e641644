"""The one form that strikes any kind of record."""

from dataclasses import dataclass, replace
from uuid import UUID

from console.forms.catalog import Form
from console.forms.fields import REASON
from console.frame.rights import Rights
from core.access.policy import Viewer, find, not_found
from core.corrections.striking import may_strike
from core.journal.models import Event
from core.records import RECORD_TYPES, Record, Scope
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.mistaken_incident import may_strike_incident


def find_of_any_kind(viewer: Viewer, pk: UUID) -> Record:
    kind = Event.objects.filter(subject_id=pk).values_list("subject_kind", flat=True).first()
    if kind is None:
        raise not_found(Record)
    return find(viewer, RECORD_TYPES[kind], pk)


def _may_strike(rights: Rights, record: Record) -> bool:
    if isinstance(record, Incident):
        return not record.struck_at and may_strike_incident(rights.may, record)
    return may_strike(rights.may, rights.viewer.account.id, record)


@dataclass(frozen=True)
class StrikeForm(Form):
    def __post_init__(self) -> None:
        if self.about is Record:
            super().__post_init__()

    def for_record(self, record: Record | None) -> Form:
        if isinstance(record, Incident):
            intro = "It is closed and leaves every list. Reopening it brings it back."
            return replace(self, about=Incident, intro=intro, button="Strike incident")
        # A scope's own pages go with it.
        return replace(self, about=type(record), then="/") if isinstance(record, Scope) else self


STRIKE = StrikeForm(
    "strike",
    "Strike as a mistake: {record}",
    calls="*/strike",
    about=Record,
    finds=find_of_any_kind,
    offered_to=_may_strike,
    intro=(
        "The entry and its parts stop counting anywhere. They stay in the journal, with your name "
        "and your reason. To bring the entry back, you would enter it again."
    ),
    fields=[REASON],
    button="Strike entry",
    is_destructive=True,
)
