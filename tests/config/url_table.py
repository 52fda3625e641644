"""Every address in the URL table, filled in with records of the cast's incident."""

import re
from dataclasses import dataclass

from django.urls import URLResolver, get_resolver

from agencies.streets.loading.models import StreetLoad
from config.api import ROUTES
from console.forms.catalog import FORMS
from console.forms.lookups import LOOKUPS
from core.records import RECORD_TYPES, kinds_of
from incidents.base.incident.models import Incident
from incidents.ics_forms.layouts import LAYOUTS
from tests.support.cast import schema
from tests.support.client import box, from_now


@dataclass(frozen=True)
class Request:
    method: str
    route: str
    address: str
    body: dict | None = None

    def __str__(self):
        return f"{self.method} {self.route}"


def patterns(resolver=None, prefix=""):
    for each in (resolver or get_resolver()).url_patterns:
        route = prefix + str(each.pattern)
        yield from (
            patterns(each, route) if isinstance(each, URLResolver) else [(route, each.callback)]
        )


def example_of(model, cast):
    """One of the cast's incident, where there is one."""
    if issubclass(Incident, model):
        return Incident.objects.get(pk=cast.incident)
    if model is StreetLoad:
        return model.objects.first()
    records = kinds_of(model)[0]._default_manager.order_by("created_at")
    return next((each for each in records if str(each.scope.id) == cast.incident), records[0])


def every_request(cast):
    for route, view in patterns():
        if hasattr(view, "actions"):
            yield from _of_the_api(route, view, cast)
        else:
            yield from (Request("GET", route, each) for each in _of_a_page(route, view, cast))


def _of_the_api(route, view, cast):
    serializer = ROUTES.get(route.split("/")[2], view.cls).serializer_class
    address = f"/{route}"
    if "<uuid:id>" in route:
        address = address.replace("<uuid:id>", str(example_of(serializer.Meta.model, cast).id))
    for method, action in list(view.actions.items()):
        if method == "get":
            formats = (
                view.cls.formats() if action == "list" and hasattr(view.cls, "formats") else []
            )
            queries = ["", *(f"?format={each}" for each in formats)]
            # The PDF of each form is made from what its JSON shows.
            forms = list(LAYOUTS) if route.endswith(">.json") else ["211"]
            for each in {
                address.replace("<str:form>", form) + q for form in forms for q in queries
            }:
                yield Request("GET", route, each)
        elif method != "head":
            path = re.sub(r"<\w+:(\w+)>", r"{\1}", f"/{route}")
            content = schema()["paths"][path][method]["requestBody"]["content"]
            body = _plausible(next(iter(content.values()))["schema"], "", cast, route)
            yield Request(method.upper(), route, address, body)


def _of_a_page(route, view, cast):
    page = getattr(view, "view_class", None)
    if route.startswith("forms/"):
        for name, form in FORMS.items():
            if bool(form.about) == ("<uuid:id>" in route):
                yield f"/forms/{name}/" + (
                    f"{example_of(form.about, cast).id}/" if form.about else ""
                )
    elif route == "lookups/<slug:name>/":
        yield from (f"/lookups/{name}/?q=e" for name in LOOKUPS)
    else:
        model = getattr(page, "model", RECORD_TYPES["release"])
        address = re.sub(r"<uuid:\w+>", str(example_of(model, cast).id), f"/{route}")
        address = re.sub(r"<str:\w+>", "guessed", address)
        yield from (address + q for q in ["", *(f"?part={p}" for p in getattr(page, "parts", ()))])


# The kind of record that a field names, where that is not the field's own name.
NAMES = {
    "into": "incident",
    "complex": "incident",
    "request": "resource_request",
    "owner": "person",
}
NAMES |= {"incidents": "incident", "hold": "check_in", "units": "check_in", "people": "person"}
NAMES |= {"jurisdictions": "jurisdiction", "check_ins": "check_in"}
NAMES |= {"department": "agency", "parent": "eoc", "to": "eoc", "borrower": "agency"}
NAMES |= {"applicant": "agency", "rows": "board_row", "zones": "evacuation_zone"}


def _plausible(shape, name, cast, route):
    """Enough to get past the check of the input, so that the check of rights is reached."""
    if "$ref" in shape:
        shape = schema()["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
    kind = shape.get("type", "")
    if "properties" in shape:
        wanted = shape.get("required", [])
        return {each: _plausible(shape["properties"][each], each, cast, route) for each in wanted}
    if "enum" in shape:
        return shape["enum"][0]
    if "array" in kind:
        return [_plausible(shape["items"], name, cast, route)]
    if name == "scope":
        return cast.incident
    if shape.get("format") == "uuid":
        return str(example_of(RECORD_TYPES[NAMES.get(name, name)], cast).id)
    by_format = {"date-time": from_now(days=2), "uri": "https://hooks.invalid/", "byte": "eA=="}
    by_kind = {"integer": 1, "number": 1, "boolean": True, "string": "1", "object": {}}
    typed = next((value for each, value in by_kind.items() if each in kind), box(0, 0, 1, 1))
    return by_format.get(shape.get("format"), typed)
