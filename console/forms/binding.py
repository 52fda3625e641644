"""A form prepared for one viewer and one record."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from django.urls import reverse
from django.utils.text import capfirst
from rest_framework import serializers

from agencies.people.queries import home_zone
from console.forms.catalog import FORMS, Form
from console.forms.fields import Field
from console.forms.measures import SPAN_STARTS, unit_of
from core.access.policy import Viewer
from core.api.fields import Base64Field, ObservedInstantField
from core.api.preconditions import values_shown
from core.records import Record
from core.times import zone_names
from core.wording import one_line
from incidents.base.incident.models import Incident

CONTROLS: list[tuple[type[Any], str]] = [
    (serializers.BooleanField, "checkbox"),
    (serializers.ChoiceField, "select"),
    (serializers.DateTimeField, "time"),
    (serializers.DateField, "date"),
    (serializers.IntegerField, "number"),
    (serializers.FloatField, "number"),
    (serializers.DecimalField, "number"),
    (Base64Field, "file"),
    (serializers.JSONField, "geojson"),
    (serializers.ListField, "lines"),
]


@dataclass(frozen=True)
class BoundForm:
    form: Form
    viewer: Viewer
    record: Record | None
    # Keeps element IDs unique when the same form is both on the page and in the dialog.
    place: str
    # Values supplied by the page. They prefill matching fields, and the rest are sent hidden.
    given: Mapping[str, Any] = field(default_factory=dict)
    label: str = ""

    @property
    def title(self) -> str:
        return self.form.title.format(record=self.record, label=self.label)

    @property
    def address(self) -> str:
        return self.form.address(self.record.ref if self.record else None)

    @property
    def source(self) -> str:
        """The URL that the dialog is fetched from. It is also the key of the form's saved draft."""
        path = reverse("form", args=[self.form.name, *([self.record.id] if self.record else [])])
        simple = {name: value for name, value in self.given.items() if not isinstance(value, list)}
        return f"{path}?{urlencode(simple)}" if simple else path

    @property
    def override_form(self) -> dict[str, str] | None:
        if self.form.override_form is None or self.incident is None:
            return None
        code, name = self.form.override_form
        source = f"{reverse('form', args=[name])}{{id}}/?incident={self.incident.id}"
        return {"code": code, "label": FORMS[name].button, "source": source}

    @cached_property
    def incident(self) -> Incident | None:
        if self.record is None or isinstance(self.record, Incident):
            return self.record
        if self.record.scope.kind != Incident.subject_kind:
            return None
        known = getattr(self.record, "incident", None)
        return known or Incident.objects.get(pk=self.record.scope.id)

    @cached_property
    def zone(self) -> str:
        own = getattr(self.incident or self.record, "time_zone", "")
        return own or home_zone(self.viewer.account)

    @property
    def revision(self) -> int | None:
        """The revision that a draft started from, if saving could overwrite someone else's work."""
        edited = self.record.revision if self.record and self.form.edits_in_place else None
        based_on: int | None = self.fixed.get("based_on", edited)
        return based_on

    @cached_property
    def if_unchanged(self) -> dict[str, Any]:
        """The saved values that the form could overwrite, as the API shows them now."""
        form, record = self.form, self.record
        # A form with `based_on` is checked by its version instead.
        edits = form.verb in {"edit", "amend"} and "based_on" not in self.fixed
        shown = [name for each in form.fields for name in (each.name, *each.point)]
        names = [*form.replaces, *(shown if edits else ())]
        if not (record and names):
            return {}
        if supersedes := form.operation.supersedes:
            saved = values_shown(form.view.cls.serializer_class.Meta.model, supersedes(record))
        else:
            saved = values_shown(type(record), record) | form.saved_parts(record)
        return {name: saved[name] for name in names if name in saved}

    @property
    def conflict_source(self) -> str:
        """The form in which to settle a conflict, with a field's value to go in the braces."""
        if not (self.form.conflict_form and self.record):
            return ""
        name, part = self.form.conflict_form
        return f"{reverse('form', args=[name, self.record.id])}?{part}={{{part}}}"

    @cached_property
    def fixed(self) -> dict[str, Any]:
        shown = {name for each in self.form.fields for name in (each.name, *each.point)}
        fixed = {name: value for name, value in self.given.items() if name not in shown}
        fixed |= self.form.fixed(self.record)
        if self.record and not self.form.verb:
            kind = self.record.subject_kind
            for name in {kind, "scope"} & self.form.takes.fields.keys() - shown:
                fixed[name] = self.record.id
        return fixed

    @cached_property
    def initial(self) -> dict[str, Any]:
        defaults = self.form.initial(self.viewer, self.record)
        return {**defaults, **self.form.initial_for(self.record, self.given), **self.given}

    @cached_property
    def fields(self) -> list["BoundField"]:
        bound = [
            BoundField(self, each, self.initial.get(each.name, self.default_value(each.name)))
            for each in self.form.fields
            if not each.profile_setting
            or (self.incident and getattr(self.incident.procedure, each.profile_setting))
        ]
        bound = [each for each in bound if each.suits_the_incident]
        return [each for each in bound if not each.field.options or each.required or each.options]

    @property
    def extra_fields(self) -> list["BoundField"]:
        return [each for each in self.fields if each.field.is_extra]

    @property
    def has_extra_text(self) -> bool:
        """Whether an extra field has text. Text that will be sent must not be collapsed."""
        typed = [
            each for each in self.extra_fields if each.control in {"text", "textarea", "place"}
        ]
        return any(each.text for each in typed)

    def default_value(self, name: str) -> Any:
        if self.form.edits_in_place or name in self.form.replaces:
            return getattr(self.record, name, None)
        model = getattr(getattr(self.form.takes, "Meta", None), "model", None)
        columns = model._meta.fields if model else []
        return next((c.get_default() for c in columns if c.name == name and c.has_default()), None)


@dataclass(frozen=True)
class BoundField:
    owner: BoundForm
    field: Field
    value: Any

    @cached_property
    def accepted(self) -> Any:
        return self.owner.form.takes.fields[self.field.name]

    @property
    def id(self) -> str:
        return f"{self.owner.place}-{self.owner.form.name}-{self.field.name}"

    @property
    def label(self) -> str:
        return self.field.label or self.field.name.replace("_", " ").capitalize()

    @property
    def required(self) -> bool:
        return self.field.required or self.accepted.required

    @property
    def suits_the_incident(self) -> bool:
        trait, incident = self.field.only_with, self.owner.incident
        if not trait or incident is None or incident.traits.has(trait):
            return True
        return self.value is not False and bool(self.text)

    @property
    def is_past(self) -> bool:
        return self.field.is_past or isinstance(self.accepted, ObservedInstantField)

    @property
    def span_start(self) -> str:
        """The name of the time that this one follows, if the form has it."""
        start = SPAN_STARTS.get(self.field.name, "")
        alike = [each.field.name for each in self.owner.fields if each.is_past == self.is_past]
        return start if start in alike else ""

    @property
    def number_rules(self) -> dict[str, str]:
        """The unit and the API's limits, so that the browser can check a number offline."""
        accepted = getattr(self.accepted, "child", self.accepted)
        rules = {
            "unit": unit_of(self.field.name, self.field.label),
            "whole": "true" if isinstance(accepted, serializers.IntegerField) else None,
            "min": getattr(accepted, "min_value", None),
            "max": getattr(accepted, "max_value", None),
        }
        return {name: str(value) for name, value in rules.items() if value is not None}

    @cached_property
    def control(self) -> str:
        if self.field.control:
            return self.field.control
        if self.field.lookup:
            return "lookup"
        if self.field.options:
            return "select"
        text = "textarea" if self.accepted.style.get("base_template") == "textarea.html" else "text"
        return next((name for kind, name in CONTROLS if isinstance(self.accepted, kind)), text)

    @property
    def template(self) -> str:
        return f"forms/controls/{self.control}.html"

    @property
    def input_type(self) -> str:
        if isinstance(self.accepted, serializers.EmailField):
            return "email"
        return "tel" if self.field.name == "phone" else "text"

    @cached_property
    def options(self) -> list[tuple[str, str]]:
        if self.control == "zone":
            offered: Any = [(name, name) for name in sorted(zone_names())]
        elif self.field.options:
            offered = self.field.options(self.owner.viewer, self.owner.record)
        else:
            choices = getattr(self.accepted, "child", self.accepted).choices
            offered = [(value, capfirst(label)) for value, label in choices.items()]
        return [(str(value), str(label)) for value, label in offered]

    @property
    def text(self) -> str:
        """The value as text for an input control."""
        if isinstance(self.value, Record):
            return str(self.value.id)
        if self.control == "lines":
            return "\n".join(self.value or [])
        if self.field.name in self.field.point:
            return self.point_text
        text = "" if self.value is None else str(self.value)
        # A browser would drop a line break from a one-line control, and join the words around it.
        return one_line(text) if self.control in {"text", "place"} else text

    @property
    def point_text(self) -> str:
        """A place's pin, with every digit, so that saving the form does not move it."""
        owner = self.owner
        point = [owner.initial.get(name, owner.default_value(name)) for name in self.field.point]
        return "" if None in point else ", ".join(f"{Decimal(str(float(n))):f}" for n in point)

    @property
    def local(self) -> datetime | None:
        """The local time. It is naive so that the template does not convert it."""
        if not isinstance(self.value, datetime):
            return None
        return self.value.astimezone(ZoneInfo(self.owner.zone)).replace(tzinfo=None)
