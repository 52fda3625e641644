"""The API's routes, parameters, requests and replies, read from the OpenAPI document."""

from functools import cache

from django.db import connection
from drf_spectacular.generators import SchemaGenerator

from tests.compatibility.schemas import Comparison

NOT_SURFACE = {"description", "title", "example", "examples", "default", "deprecated", "readOnly"}
# Django gives an integer field the range of its column, which depends on the database.
COLUMN_BITS = {"sqlite": [63], "postgresql": [15, 31, 63]}


@cache
def document():
    return SchemaGenerator().get_schema(public=True)


def record():
    return describe(document())


def describe(openapi):
    return {
        "operations": {
            f"{method.upper()} {path}": _operation(operation)
            for path, methods in openapi["paths"].items()
            for method, operation in methods.items()
        },
        # Shapes are shared to keep the file short. Their names are never compared.
        "shapes": {name: _shape(each) for name, each in openapi["components"]["schemas"].items()},
    }


def _operation(operation):
    body, parameters = operation.get("requestBody", {}), operation.get("parameters", [])
    described = {
        "parameters": {_label(each): _shape(each["schema"]) for each in parameters},
        "required": sorted(_label(each) for each in parameters if each.get("required"))
        + (["body"] if body.get("required") else []),
        "request": _content(body),
        "replies": {status: _content(reply) for status, reply in operation["responses"].items()},
    }
    return {key: value for key, value in described.items() if value}


def _label(parameter):
    return f"{parameter['in']} {parameter['name']}"


def _content(message):
    return {media: _shape(each["schema"]) for media, each in message.get("content", {}).items()}


def _shape(schema):
    """A JSON schema without its prose."""
    if not isinstance(schema, dict):
        return schema
    shape = {}
    for keyword, value in schema.items():
        if keyword in NOT_SURFACE or keyword.startswith("x-") or _is_column_limit(keyword, value):
            continue
        if keyword == "$ref":
            value = value.rpartition("/")[2]
        elif keyword == "properties":
            value = {name: _shape(each) for name, each in value.items()}
        elif keyword in {"items", "additionalProperties"}:
            value = _shape(value)
        elif keyword in {"allOf", "anyOf", "oneOf"}:
            value = [_shape(each) for each in value]
        shape[keyword] = value
    return shape


def _is_column_limit(keyword, value):
    return (keyword, value) == ("format", "int64") or any(
        (keyword, value) in [("maximum", 2**bits - 1), ("minimum", -(2**bits))]
        for bits in COLUMN_BITS[connection.vendor]
    )


def breaks(recorded, today):
    schemas = Comparison(recorded["shapes"], today["shapes"])
    for route, old in recorded["operations"].items():
        if new := today["operations"].get(route):
            yield from (f"{route}: {each}" for each in _operation_breaks(old, new, schemas))
        else:
            yield f"{route} is gone"


def _operation_breaks(old, new, schemas):
    for name in new.get("required", []):
        if name not in old.get("required", []):
            yield f"{name} is newly required"
    for part, label in [("parameters", "{}"), ("request", "request ({})")]:
        yield from _each_break(old.get(part, {}), new.get(part, {}), label, schemas.input_breaks)
    for status, content in old["replies"].items():
        if status in new["replies"]:
            label = f"reply {status} ({{}})"
            yield from _each_break(content, new["replies"][status], label, schemas.reply_breaks)
        else:
            yield f"reply {status} is gone"


def _each_break(old, new, label, compare):
    for name, shape in old.items():
        for each in compare(shape, new[name]) if name in new else [" is gone"]:
            yield label.format(name) + each
