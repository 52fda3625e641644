"""Gives each kind of record that can be amended its `amend/` route."""

from typing import Any

from rest_framework.fields import empty

from core.api.fields import ObservedInstantField
from core.api.inputs import Input, ModelInput, Reason
from core.api.operations import Operation
from core.api.routing import VIEW_SETS
from core.corrections.amendable import AMENDABLE, Amendable
from core.corrections.amending import amend_record


class AmendmentInput(Reason, ModelInput):
    """Only the reason is required. A field that is left out keeps its value."""

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for name in fields.keys() - {"reason"}:
            fields[name].required, fields[name].default = False, empty
            # Each request works on a copy, which is made from the field's arguments.
            fields[name]._kwargs["required"] = False
            fields[name]._kwargs.pop("default", None)
        return fields

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, options = super().build_standard_field(field_name, model_field)
        is_observed = field_name in AMENDABLE[self.Meta.model].times
        return ObservedInstantField if is_observed else field_class, options


def add_amend_routes() -> None:
    for kind in AMENDABLE.values():
        operation = Operation(amend_record, _input_for(kind), subject="record")
        operation.__set_name__(VIEW_SETS[kind.route], "amend")


def _input_for(kind: Amendable) -> type[Input]:
    edit: Any = kind.edit.takes if kind.edit else None
    names = dict.fromkeys(["reason", *kind.own_fields, *(edit.Meta.fields if edit else ())])
    meta = type("Meta", (), {"model": kind.model, "fields": list(names)})
    mixins = [each for each in (kind.takes, edit) if each and each is not Input]
    members = {"Meta": meta, "__doc__": AmendmentInput.__doc__, "__module__": __name__}
    return type(f"{kind.model.__name__}Amendment", (AmendmentInput, *mixins), members)
