"""The one form that amends any record. Its fields come from the kind's `amend/` route."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from rest_framework import serializers

from console.forms.catalog import FORMS, Form
from console.forms.fields import REASON, Field
from console.forms.striking import find_of_any_kind
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.api.representation import stored_fields
from core.corrections.amendable import AMENDABLE
from core.records import VIEW, Record
from incidents.base.incident.models import IncidentRecord

# These have an editor of their own, and "amend" means something else for a plan or a delegation.
EDITED_ELSEWHERE = {"action_plan", "delegation", "evacuation_zone", "release", "work_assignment"}
# The fields that are shown the same way, whatever a kind's other forms do with them.
FIELDS = {
    "agency": Field("agency", lookup="agencies", or_new="agency_name"),
    "borrower": Field("borrower", lookup="agencies"),
    "jurisdiction": Field("jurisdiction", lookup="jurisdictions"),
    "occurred_at": Field("occurred_at", "Happened at"),
}


@dataclass(frozen=True)
class AmendForm(Form):
    """The catalog holds it once, about any record. `for_record` fits it to the record's kind."""

    def __post_init__(self) -> None:
        if self.about is Record:
            super().__post_init__()

    @property
    def edits_in_place(self) -> bool:
        return True

    def for_record(self, record: Record | None) -> Form:
        if record is None or type(record) not in AMENDABLE:
            return self
        form, times = _form_for(type(record)), AMENDABLE[type(record)].times
        # Something that has not happened has no time to correct.
        unset = {name for name in times if getattr(record, name) is None}
        return replace(form, fields=[each for each in form.fields if each.name not in unset])


def has_amend_form(model: type[Record]) -> bool:
    return model in AMENDABLE and model.subject_kind not in EDITED_ELSEWHERE


def _may_amend(rights: Rights, record: Record) -> bool:
    if not has_amend_form(type(record)) or getattr(record, "struck_at", None):
        return False
    return AMENDABLE[type(record)].is_allowed(rights.may, rights.viewer.account, record)


AMEND = AmendForm(
    "amend",
    "Amend: {record}",
    calls="*/amend",
    about=Record,
    finds=find_of_any_kind,
    offered_to=_may_amend,
    intro="Correct what was entered wrongly. The journal keeps the old values and your reason.",
    fields=[REASON],
    button="Amend",
)


@cache
def _form_for(model: type[Record]) -> Form:
    """What only an amendment can change comes first. The rest goes under "More details"."""
    kind, form = AMENDABLE[model], replace(AMEND, about=model)
    accepted, stored = form.takes.fields, stored_fields(model)
    edited, created = _fields_of(f"{kind.route}/edit"), _fields_of(kind.route)
    own = [*kind.times, *kind.fields]
    fields = []
    for name in dict.fromkeys(["name", *own, *edited, *stored]):
        if name not in accepted or name not in stored or name == REASON.name:
            continue
        # A new record's help and choices do not suit an existing one, but its label does.
        new = created.get(name, Field(name))
        plain = Field(
            name,
            new.label,
            control=new.control,
            blank=new.blank,
            is_narrow=new.is_narrow,
            only_with=new.only_with,
            point=new.point,
        )
        field = _completed(FIELDS.get(name) or edited.get(name) or plain, accepted[name])
        if field:
            or_new = field.or_new if field.or_new in accepted else ""
            is_extra = name not in {*own, "name"} and (bool(kind.fields) or field.is_extra)
            fields.append(replace(field, required=False, or_new=or_new, is_extra=is_extra))
    pinned = {name for each in fields for name in each.point if name != each.name}
    return replace(form, fields=[*(each for each in fields if each.name not in pinned), REASON])


def _fields_of(calls: str) -> dict[str, Field]:
    forms = [each for each in FORMS.values() if each.calls == calls]
    # A kind's fullest form describes a field in general, and not for one purpose.
    forms.sort(key=lambda each: len(each.fields))
    return {field.name: field for form in forms for field in form.fields}


def _completed(field: Field, accepted: Any) -> Field | None:
    """Give a reference its choices. Leave out what only a form of its own can fill in."""
    if isinstance(accepted, serializers.ListField | serializers.DictField):
        return None
    if not isinstance(accepted, serializers.RelatedField) or field.lookup or field.options:
        return field
    related: Any = accepted.get_queryset()
    if not issubclass(related.model, IncidentRecord) or related.model.read_right != VIEW:
        return None

    def options(viewer: Viewer, record: Record) -> list[tuple[object, str]]:
        beside = related.filter(incident=record.scope.id).order_by("created_at")
        return [(each.id, str(each)) for each in beside]

    return replace(field, options=options, blank="None" if accepted.allow_null else "")
