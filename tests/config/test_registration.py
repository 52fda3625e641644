"""Capabilities register themselves. These tests fail when one has left a part out."""

import ast
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from inspect import unwrap

import pytest
from django.apps import apps

from config.api import ROUTES
from console.frame.pages import Page
from console.frame.routing import PAGES, page_at
from core.api.representation import SERIALIZERS
from core.api.routing import NESTED_ROUTES, route
from core.api.views import BaseViewSet
from core.apps import LayerConfig
from core.journal import following
from core.ordering import ordered_capabilities, run_order
from core.records import RECORD_TYPES, kinds_of
from incidents.base.incident.models import IncidentRecord
from tests.services import ROOT

LAYERS = [app for app in apps.get_app_configs() if isinstance(app, LayerConfig)]
SOURCES = [file for app in LAYERS for file in sorted((ROOT / app.name).rglob("[!_0-9]*.py"))]
RULE_DECORATORS = {"refusal", "advisory", "clock", "board_advisory", "board_clock"}
REGISTERING = RULE_DECORATORS | {
    *("follows", "follows_within", "grants_access", "on_close", "on_merge", "merge_step"),
    *("before_release", "register_veto", "register_request_route", "route", "nested_route"),
}


def module_of(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts)


def decorators_in(file):
    """The name and the keywords of each decorator on a module's functions and classes."""
    for node in ast.parse(file.read_text()).body:
        for each in getattr(node, "decorator_list", ()):
            called = each.func if isinstance(each, ast.Call) else each
            yield ast.unparse(called), {keyword.arg for keyword in getattr(each, "keywords", ())}


def most_derived(base):
    """The project's subclasses of a class that nothing extends, with every module imported."""
    for file in SOURCES:
        import_module(module_of(file))
    found, waiting = set(), base.__subclasses__()
    while waiting:
        each = waiting.pop()
        if not each.__module__.startswith("tests."):
            own = [c for c in each.__subclasses__() if not c.__module__.startswith("tests.")]
            waiting += own
            found |= set() if own else {each}
    return found


def test_every_view_set_has_a_route():
    nested = {each.view_set for some in NESTED_ROUTES.values() for each in some}
    assert most_derived(BaseViewSet) - {*ROUTES.values(), *nested} == set()


def test_every_page_has_an_address():
    assert most_derived(Page) - {page for _, page, _ in PAGES} == set()


def test_a_route_or_an_address_cannot_be_taken_twice():
    with pytest.raises(ValueError, match="hazards is defined twice"):
        route("hazards")(BaseViewSet)
    with pytest.raises(ValueError, match="defined twice"):
        page_at("picture/", name="another")(Page)


def test_every_record_has_a_serializer_and_a_list():
    listed = {
        view.serializer_class.Meta.model
        for view in ROUTES.values()
        if hasattr(getattr(view.serializer_class, "Meta", None), "model")
    }
    assert set(RECORD_TYPES.values()) - SERIALIZERS.keys() == set()
    assert set(RECORD_TYPES.values()) - listed == set()


@pytest.mark.slow
def test_every_module_that_registers_something_is_loaded_at_start_up():
    script = "import django, sys; django.setup(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    registering = {
        module_of(file)
        for file in SOURCES
        if any(name in REGISTERING for name, _ in decorators_in(file))
    }
    assert len(registering) > 100
    assert registering - set(loaded) == set()


def test_stored_names_are_written_out():
    """A name that came from a class or a function would change if the code were renamed."""
    written = {
        (node.name, ast.literal_eval(line.value))
        for file in SOURCES
        if file.name == "models.py"
        for node in ast.parse(file.read_text()).body
        if isinstance(node, ast.ClassDef)
        for line in node.body
        if isinstance(line, ast.Assign) and ast.unparse(line.targets[0]) == "subject_kind"
        if isinstance(line.value, ast.Constant)
    }
    assert written == {(model.__name__, kind) for kind, model in RECORD_TYPES.items()}
    for file in SOURCES:
        for name, keywords in decorators_in(file):
            assert name not in RULE_DECORATORS or "code" in keywords, file
            assert name != "shared_task" or "name" in keywords, file


def test_every_capability_with_followers_has_a_place_in_their_order():
    followers = [each for some in following._followers.values() for each in some if not each.last]
    ranks = {unwrap(each.function).__module__: run_order(each.function)[0] for each in followers}
    unlisted = len(ordered_capabilities())
    assert [module for module, rank in ranks.items() if rank == unlisted] == []
    for capability in ordered_capabilities():
        import_module(capability)


def test_followers_run_in_the_listed_order_whatever_the_order_of_registration(monkeypatch):
    monkeypatch.setattr(following, "_followers", defaultdict(list))
    modules = [f"{each}.followers" for each in ordered_capabilities()]
    for module in reversed(modules):

        def follower(record):
            pass

        follower.__module__ = module
        following.follows(IncidentRecord)(follower)

    assert [each.function.__module__ for each in following._followers[IncidentRecord]] == modules


def test_every_record_of_an_incident_says_what_a_merge_does_with_it():
    assert [model for model in kinds_of(IncidentRecord) if "when_merged" not in vars(model)] == []
