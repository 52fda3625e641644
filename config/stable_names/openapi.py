"""Lists the event types, rule codes and error codes in the OpenAPI document."""

from typing import Any

from config.stable_names.error_codes import ERROR_CODES
from config.stable_names.event_types import EVENT_TYPES
from core.rules.catalog import RULES, RuleKind

Schema = dict[str, Any]

GROWS = "Later releases add to this list, so a client must accept values that it does not know."
# The fields and query parameters that hold each kind of name.
FIELDS = {
    "EventType": [
        ("Event", "type"),
        ("AddedWebhook", "event_types"),
        ("NewWebhookRequest", "event_types"),
        ("Webhook", "event_types"),
    ],
    "RuleCode": [("Advisory", "code"), ("Rule", "code")],
    "ErrorCode": [("FieldError", "code"), ("Problem", "code")],
}
PARAMETERS = {"EventType": ("/api/v1/events/", "type"), "RuleCode": ("/api/v1/advisories/", "code")}


def list_stable_names(result: Schema, **context: Any) -> Schema:
    """A drf-spectacular hook. It changes the document only, and not what the server accepts."""
    refusals = [code for code, rule in RULES.items() if rule.kind == RuleKind.REFUSAL]
    schemas = result["components"]["schemas"]
    schemas |= {
        "EventType": _open_list("The kind of record and what happened to it.", EVENT_TYPES),
        "RuleCode": _open_list("A rule's code. `GET rules/` explains each.", [*RULES]),
        "ErrorCode": _open_list("Why a request failed.", [*ERROR_CODES, *refusals]),
    }
    for name, fields in FIELDS.items():
        for component, field in fields:
            _refer(schemas[component]["properties"][field], name)
    for name, (path, wanted) in PARAMETERS.items():
        parameters = {each["name"]: each for each in result["paths"][path]["get"]["parameters"]}
        _refer(parameters[wanted]["schema"], name)
    return result


def _open_list(meaning: str, names: list[str]) -> Schema:
    # With `enum` alone, a generated client would reject the first name that a release adds.
    return {
        "description": f"{meaning} {GROWS}",
        "anyOf": [{"type": "string", "enum": sorted(set(names))}, {"type": "string"}],
    }


def _refer(schema: Schema, name: str) -> None:
    schema.get("items", schema)["allOf"] = [{"$ref": f"#/components/schemas/{name}"}]
