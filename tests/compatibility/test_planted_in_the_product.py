"""Breaks that are planted in the running product, each of which the guard must name."""

import sys
import warnings
from dataclasses import replace
from types import ModuleType
from unittest.mock import patch

import pytest
from django.urls import get_resolver
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.settings import patched_settings
from rest_framework import serializers

from config import cli, environment
from config.api import ROUTES, router
from config.celery import app as celery
from console.forms.catalog import FORMS
from core import problems, records
from core.access.roles import ROLES
from core.deadlines.timers import TIMERS
from core.imports.kinds import IMPORTERS
from core.journal import writing
from core.management.commands import verify
from core.rules.catalog import RULES, RuleKind
from tests.compatibility import recordings
from tests.compatibility.surface import api, files
from tests.services import ROOT

pytestmark = pytest.mark.slow


def breaks(part):
    return recordings.breaks("0.1.0", part)


def webhook_breaks():
    """Describes the webhooks alone, because the whole document takes seconds to make."""
    patterns = [each for each in router.urls if each.name.startswith("webhooks-")]
    with patched_settings({"POSTPROCESSING_HOOKS": []}):
        document = SchemaGenerator(patterns=patterns).get_schema(public=True)
    document["paths"] = {f"/api/v1{path}": each for path, each in document["paths"].items()}
    found = api.breaks(recordings.read("0.1.0", "api"), api.describe(document))
    return [each for each in found if "/api/v1/webhooks/" in each]


def test_a_stricter_input_and_a_changed_reply(monkeypatch):
    assert webhook_breaks() == []
    view = ROUTES["webhooks"]
    inputs = view.create.operation.takes._declared_fields
    monkeypatch.setitem(inputs, "name", serializers.CharField(max_length=5, allow_blank=True))
    replies = view.serializer_class._declared_fields
    monkeypatch.setitem(replies, "url", serializers.CharField(allow_null=True))
    monkeypatch.setattr(view, "filterset_fields", [])
    found = "\n".join(webhook_breaks())
    request = "POST /api/v1/webhooks/: request (application/json)"
    assert f"{request}.name is newly required" in found
    assert f"{request}.name has maxLength 5, and had 200" in found
    assert (
        "GET /api/v1/webhooks/: reply 200 (application/json).results[].url may now be null" in found
    )
    assert "GET /api/v1/webhooks/: query account is gone" in found


@pytest.mark.parametrize(
    ("registry", "category"),
    [
        (FORMS, "console forms"),
        (records.RECORD_TYPES, "record kinds"),
        (ROLES, "roles"),
        (RULES, "rules"),
        (TIMERS, "timers"),
    ],
)
def test_a_lost_name(registry, category):
    assert breaks("names") == []
    name = min(recordings.read("0.1.0", "names")[category])
    with patch.dict(registry):
        del registry[name]
        assert breaks("names") == [f"{category}: {name} is gone"]


def test_a_lost_route_task_and_setting_and_a_changed_rule(monkeypatch):
    assert breaks("names") == []
    kept = [each for each in get_resolver().url_patterns if str(each.pattern) != "healthz"]
    monkeypatch.setattr(get_resolver(), "url_patterns", kept)
    monkeypatch.delitem(celery.tasks, "core.tasks.sweep_deadlines")
    monkeypatch.setattr(environment, "read_time_zone", lambda: "UTC")
    rule = replace(RULES["incident_closed"], kind=RuleKind.ADVISORY)
    monkeypatch.setitem(RULES, rule.code, rule)
    assert breaks("names") == [
        "routes: /healthz is gone",
        "rules: incident_closed was refusal, and is now advisory",
        "settings: MACS_TIME_ZONE is gone",
        "tasks: core.tasks.sweep_deadlines is gone",
    ]


def test_a_lost_event_type_and_error_code(monkeypatch):
    for component, name in [("EventType", "check_in.created"), ("ErrorCode", "not_found")]:
        listed = api.document()["components"]["schemas"][component]["anyOf"][0]
        monkeypatch.setitem(listed, "enum", [each for each in listed["enum"] if each != name])
    assert breaks("names") == [
        "error codes: not_found is gone",
        "event types: check_in.created is gone",
    ]


def test_a_lost_command_and_stricter_flags(monkeypatch):
    def add_arguments(self, parser):
        parser.add_argument("file", choices=["a"])
        parser.add_argument("--reason", required=True)
        parser.add_argument("--quiet", action="store_true")

    monkeypatch.setattr(verify.Command, "add_arguments", add_arguments)
    monkeypatch.delitem(cli.COMMANDS, "backup")
    assert breaks("commands") == [
        "macs backup is gone",
        "macs verify: --key is gone",
        "macs verify: argument 1 is newly required",
        "macs verify: argument 1 takes a different number of values",
        "macs verify: argument 1 now accepts only listed values",
        "macs verify: --reason is newly required",
    ]


def test_lost_columns_and_import_kinds(monkeypatch):
    meta = ROUTES["webhooks"].serializer_class.Meta
    monkeypatch.setattr(meta, "fields", [each for each in meta.fields if each != "url"])
    monkeypatch.delitem(IMPORTERS, "people")
    monkeypatch.setattr(IMPORTERS["agencies"], "needs", [["color"]])
    assert breaks("tables") == [
        "exports: webhooks: columns: url is gone",
        "imports: people is gone",
        "imports: agencies newly requires the column color",
    ]


def test_lost_and_changed_python_names(monkeypatch):
    monkeypatch.setitem(sys.modules, "core.sealing", None)
    monkeypatch.delattr(problems, "MEDIA_TYPE")
    monkeypatch.delattr(records.Ref, "parse")
    monkeypatch.setattr(records.Record, "ref", lambda self: None)
    monkeypatch.setattr(writing, "with_reason", lambda reason, summary: None)
    monkeypatch.setattr(problems.Problem, "__init__", lambda self, detail, **extensions: None)
    monkeypatch.setattr(problems, "TooMany", type("TooMany", (), {"status": 1, "code": ""}))
    found = "\n".join(breaks("python"))
    for expected in [
        "core.sealing is gone",
        "core.problems.MEDIA_TYPE is gone",
        "core.records.Ref.parse is gone",
        "core.records.Record.ref was a property, and is now a method",
        "core.journal.writing.with_reason has moved the argument summary from position 1",
        "core.problems.Problem.extensions is gone",
        "core.problems.TooMany.as_json is gone",
    ]:
        assert expected in found


def test_a_module_that_is_served_from_its_old_address_passes(monkeypatch):
    def moved(name):
        warnings.warn(f"{name} has moved.", DeprecationWarning, stacklevel=2)
        return getattr(problems, name)

    stand_in = ModuleType("core.problems")
    stand_in.__getattr__ = moved
    monkeypatch.setitem(sys.modules, "core.problems", stand_in)
    with warnings.catch_warnings(action="error"):
        assert breaks("python") == []


def test_an_edited_migration_and_a_removed_backup(tmp_path):
    recorded = recordings.read("0.1.0", "files")
    for name in recorded:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    (tmp_path / "core/migrations/9999_later.py").touch()
    assert list(files.breaks(recorded, files.record(tmp_path))) == []
    with (tmp_path / "core/migrations/0001_initial.py").open("a") as migration:
        migration.write("\n")
    (tmp_path / "tests/released/demo-0.1.0.backup").unlink()
    edited, removed = files.breaks(recorded, files.record(tmp_path))
    assert edited.startswith("core/migrations/0001_initial.py was ")
    assert removed == "tests/released/demo-0.1.0.backup is gone"
