"""How an API field is presented in a console form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.access.policy import Viewer
from incidents.base.incident.models import Incident

Options = Callable[[Viewer, Any], Sequence[tuple[Any, str]]]


@dataclass(frozen=True)
class Field:
    name: str
    label: str = ""
    help: str = ""
    # A template in forms/controls/. The default depends on the API field's type.
    control: str = ""
    # For a value that the API accepts in several ways, but that the user must provide.
    required: bool = False
    # Offered instead of the API's choices. An optional field with no options is omitted.
    options: Options | None = None
    # Checking none of the choices is a valid answer.
    may_be_empty: bool = False
    # The label of the empty choice.
    blank: str = ""
    # The lookup that suggests records as the user types, and the API field that receives a name
    # with no match.
    lookup: str = ""
    or_new: str = ""
    # A time typed without a date means its next occurrence. With this set, it means the most recent
    # one, as it always does for an observed time.
    is_past: bool = False
    # The field is omitted unless the incident's profile has this setting on.
    profile_setting: str = ""
    # The field is omitted unless the incident's kind has this feature or figure, or the field
    # already has a value.
    only_with: str = field(default="", kw_only=True)
    # The limit shown by the field's live character counter.
    character_limit: int = 0
    # For a place, the API's fields for its latitude and longitude. If the field itself is the
    # first of them, only the point is sent.
    point: Sequence[str] = field(default=(), kw_only=True)
    is_narrow: bool = False
    # Collapsed under "More details".
    is_extra: bool = False


POINT = ("latitude", "longitude")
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
    "occurred_at", "Happened at", "Leave blank for the current time.", is_past=True, is_extra=True
)


def as_option(incident: Incident) -> tuple[object, str]:
    return incident.id, incident.marked_name
