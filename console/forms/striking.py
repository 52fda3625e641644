"""The one form that strikes any kind of record."""

from uuid import UUID

from console.forms.catalog import Form
from console.forms.fields import REASON
from console.frame.rights import Rights
from core.access.policy import Viewer, find, not_found
from core.corrections.striking import may_strike
from core.journal.models import Event
from core.records import RECORD_TYPES, Record


def find_of_any_kind(viewer: Viewer, pk: UUID) -> Record:
    kind = Event.objects.filter(subject_id=pk).values_list("subject_kind", flat=True).first()
    if kind is None:
        raise not_found(Record)
    return find(viewer, RECORD_TYPES[kind], pk)


def _may_strike(rights: Rights, record: Record) -> bool:
    return may_strike(rights.may, rights.viewer.account.id, record)


STRIKE = Form(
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
