"""The catalog of all console forms, by name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any
from uuid import UUID

from django.urls import get_resolver, resolve, reverse

from console.forms.fields import Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.api.inputs import Input
from core.api.operations import Operation
from core.api.routing import VIEW_SETS
from core.api.views import RecordViewSet
from core.records import Record, Ref, kinds_of

Condition = Callable[[Rights, Any], bool]
FORMS: dict[str, "Form"] = {}


def administrators(rights: Rights, record: object) -> bool:
    return rights.viewer.account.is_admin


def anywhere(right: str) -> Condition:
    return lambda rights, record: rights.viewer.may_anywhere(right)


@cache
def _routes_with(verb: str) -> dict[str, str]:
    """Return the route of each kind of record that can be acted on in this way."""
    method = {"": "create", "edit": "partial_update"}.get(verb, verb.replace("-", "_"))
    # Some operations are added as the URLs load.
    get_resolver().url_patterns  # noqa: B018
    return {
        view_set.serializer_class.Meta.model.subject_kind: route
        for route, view_set in VIEW_SETS.items()
        if issubclass(view_set, RecordViewSet) and hasattr(view_set, method)
    }


@dataclass(frozen=True)
class Form:
    """The console form for one API write. Creating a Form registers it in the catalog."""

    name: str
    # The dialog's heading. `{record}` is the form's record, and `{label}` is its button's label.
    title: str
    # `incidents` creates, `incidents/edit` edits, and `incidents/close` acts on the record.
    # In a form for several kinds of record, `*` stands for the route of the record's kind.
    calls: str
    # Who is offered the form: a right in the record's scope, or a condition. The API still makes
    # the final permission check.
    offered_to: str | Condition
    # The label on the form's buttons.
    button: str
    about: type[Record] | None = None
    # Finds the record, for a form that is also offered to people who cannot otherwise read it.
    finds: Callable[[Viewer, UUID], Record] | None = field(default=None, kw_only=True)
    fields: Sequence[Field] = ()
    intro: str = ""
    # A template shown above the fields, for what must be read before deciding.
    preview: str = ""
    # A template showing the saved record, displayed if the record changed during a draft.
    latest: str = ""
    # The record's fields that the form overwrites, apart from those that an edit shows. The save is
    # refused if one changes while the form is open. `id` stands for a record that is superseded.
    replaces: Sequence[str] = field(default=(), kw_only=True)
    # For a form that adds a part, the form that edits it if someone else adds the same part first,
    # and the field that says which part it is.
    conflict_form: tuple[str, str] | None = field(default=None, kw_only=True)
    # Hidden values. A form that creates a record also sends the ID of the record it is about.
    fixed: Callable[[Any], Mapping[str, Any]] = lambda record: {}
    # The fields' initial values. An edit form starts with the record's own values.
    initial: Callable[[Viewer, Any], Mapping[str, Any]] = lambda viewer, record: {}
    # Initial values that depend on the values supplied by the page.
    initial_for: Callable[[Any, Mapping[str, Any]], Mapping[str, Any]] = lambda record, given: {}
    # Whether the form can be submitted offline. It is sent later with its original time.
    queued: bool = False
    # A prominent warning shown if the submission has to wait in the offline queue.
    offline_warning: str = ""
    is_destructive: bool = False
    # An error code, and the name of the form that resolves that error. That form is about the
    # record that the error names.
    override_form: tuple[str, str] | None = None
    # The page to go to next, or the secret to show once, with response fields in braces.
    then: str = ""
    reveals: str = ""

    def __post_init__(self) -> None:
        if FORMS.setdefault(self.name, self) is not self:
            raise ValueError(f"The form {self.name} is defined twice.")

    @property
    def verb(self) -> str:
        return self.calls.partition("/")[2]

    @property
    def method(self) -> str:
        return "PATCH" if self.verb == "edit" else "POST"

    @property
    def edits_in_place(self) -> bool:
        """Whether it starts with the record's own values, and sends only those that are changed."""
        return self.method == "PATCH"

    def for_record(self, record: Record | None) -> "Form":
        return self

    def saved_parts(self, record: Any) -> dict[str, Any]:
        """Return the saved value of each field that is only a part of one of the API's."""
        return {}

    def address(self, record: Ref | None) -> str:
        route = self.calls.partition("/")[0]
        if route == "*" and record:
            route = _routes_with(self.verb)[record.kind]
        if not self.verb:
            return reverse(f"api:{route}-list")
        name = "detail" if self.verb == "edit" else self.verb
        # An operation on a list takes the form's record as a field, if at all.
        handler = getattr(VIEW_SETS.get(route), name.replace("-", "_"), None)
        is_of_record = self.about and getattr(handler, "detail", True)
        return reverse(f"api:{route}-{name}", args=[record and record.id] if is_of_record else [])

    @cached_property
    def view(self) -> Any:
        kinds = [each.subject_kind for each in kinds_of(self.about)] if self.about else []
        kind = next((each for each in kinds if each in _routes_with(self.verb)), "")
        return resolve(self.address(Ref(kind, UUID(int=0)))).func

    @property
    def operation(self) -> Operation:
        found: Operation = getattr(self.view.cls, self.view.actions[self.method.lower()]).operation
        return found

    @cached_property
    def takes(self) -> Input:
        """The API's input serializer, which gives the fields their types, choices and limits."""
        return self.operation.takes()

    def is_offered(self, rights: Rights, record: Record | None) -> bool:
        if callable(self.offered_to):
            return self.offered_to(rights, record)
        return record is not None and rights.may(self.offered_to, record)
