"""How a field of the API is put to a person."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from core.access.policy import Viewer

Options = Callable[[Viewer, Any], Sequence[tuple[Any, str]]]


@dataclass(frozen=True)
class Field:
    name: str
    label: str = ""
    help: str = ""
    # A template in forms/controls/. By default it follows from the API's type.
    control: str = ""
    # For what the API takes in several ways, but a person must give somehow.
    required: bool = False
    # Offered instead of the API's choices. With none to offer, an optional field is left out.
    options: Options | None = None
    # Ticking none of them is an answer.
    may_be_empty: bool = False
    # The words for choosing nothing.
    blank: str = ""
    # The lookup that suggests records as one types, and the field for a name that it lacks.
    lookup: str = ""
    or_new: str = ""
    # A time typed without a date is the next such time, or with this the last one.
    is_past: bool = False
    # Left out unless the incident's profile has this setting on.
    asked_if: str = ""
    # The length against which the characters typed are counted aloud.
    counted_to: int = 0
    is_narrow: bool = False
    # Folded away under "More details".
    is_extra: bool = False


REASON = Field("reason", control="textarea")
NAME = Field("name")
ZONE = Field("time_zone", control="zone", help="Such as America/Los_Angeles.")
AGENCY = Field("agency", lookup="agencies", or_new="agency_name", required=True)
PERSON = (
    Field("person", lookup="people", or_new="name", required=True),
    Field("agency", "Their agency", "Only for someone who is not in the list.", lookup="agencies"),
)
ACCOUNT = Field("account", lookup="accounts")
HAPPENED_AT = Field(
    "occurred_at", "Happened at", "Leave it empty for now.", is_past=True, is_extra=True
)
