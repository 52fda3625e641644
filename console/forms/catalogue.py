"""Every form of the console, by name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.urls import resolve, reverse

from console.forms.fields import Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.api.inputs import Input
from core.records import Record, Ref, kinds_of

Condition = Callable[[Rights, Any], bool]
FORMS: dict[str, "Form"] = {}


def administrators(rights: Rights, record: object) -> bool:
    return rights.viewer.account.is_admin


def anywhere(right: str) -> Condition:
    return lambda rights, record: rights.viewer.may_anywhere(right)


@dataclass(frozen=True)
class Form:
    """One write of the API, as a person meets it. Creating one puts it in the catalogue."""

    name: str
    # The dialog's heading. `{record}` is what it is about, and `{label}` its button's words.
    title: str
    # `incidents` creates, `incidents/edit` edits, and `incidents/close` acts on the record.
    # In a form about several kinds of record, `*` is the route of whichever it is.
    calls: str
    # Who is offered it: a right in the record's scope, or a condition. The API has the last word.
    offered_to: str | Condition
    # The words on its buttons.
    button: str
    about: type[Record] | None = None
    fields: Sequence[Field] = ()
    intro: str = ""
    # A template shown above the fields, for what must be read before deciding.
    preview: str = ""
    # A template for what is saved now, shown if that has changed under a draft.
    latest: str = ""
    # Sent without being shown. A new record is also told of the one that the form is about.
    fixed: Callable[[Any], Mapping[str, Any]] = lambda record: {}
    # What the fields start with. An edit starts with the record's own values.
    initial: Callable[[Viewer, Any], Mapping[str, Any]] = lambda viewer, record: {}
    # The same, where it depends on the values that the page gives.
    initial_for: Callable[[Any, Mapping[str, Any]], Mapping[str, Any]] = lambda record, given: {}
    # Taken while the link is down, and sent later with its true time.
    queued: bool = False
    # Said loudly if it has to wait in the queue.
    if_unsent: str = ""
    is_grave: bool = False
    # A refusal's code, and the form that gets past it, about the record that the refusal names.
    way_past: tuple[str, str] | None = None
    # The page to go to next, or the secret to show once, with the reply's fields in braces.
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

    def address(self, record: Ref | None) -> str:
        route = self.calls.partition("/")[0]
        if route == "*" and record:
            route = f"{record.kind.replace('_', '-')}s"
        if not self.verb:
            return reverse(f"api:{route}-list")
        name = "detail" if self.verb == "edit" else self.verb
        return reverse(f"api:{route}-{name}", args=[record and record.id])

    @cached_property
    def takes(self) -> Input:
        """The API's own input, from which the fields take their types, choices and limits."""
        kind = kinds_of(self.about)[0].subject_kind if self.about else ""
        view: Any = resolve(self.address(Ref(kind, UUID(int=0)))).func
        takes: Input = getattr(view.cls, view.actions[self.method.lower()]).operation.takes()
        return takes

    def is_offered(self, rights: Rights, record: Record | None) -> bool:
        if callable(self.offered_to):
            return self.offered_to(rights, record)
        return record is not None and rights.may(self.offered_to, record)
