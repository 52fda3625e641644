"""Old Python names keep working, with a warning. The release guard checks that none is missing."""

import subprocess
import sys
from importlib import import_module
from unittest.mock import patch

import pytest

from console.forms.catalog import FORMS, Form
from console.frame.pages import Page
from core.journal import work
from core.moved import MEMBERS, MODULES, NAMES, MovedWarning
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.rules import demobilizations_on
from incidents.operations.board.board import Board
from incidents.operations.safety.hazards import actions
from tests.services import ROOT
from tests.support.client import from_now


def import_afresh(module):
    sys.modules.pop(module, None)
    return import_module(module)


def test_a_moved_module_warns_with_its_new_address_and_gives_the_same_objects():
    with pytest.warns(MovedWarning) as caught:
        old = import_afresh("incidents.hazards.actions")

    said = "incidents.hazards.actions is now incidents.operations.safety.hazards.actions."
    assert (str(caught[-1].message), caught[-1].filename) == (said, __file__)
    assert old.report_hazard is actions.report_hazard
    assert "report_hazard" in old.__all__
    assert not hasattr(old, "never_there")


def test_a_renamed_function_warns_with_its_new_name():
    with pytest.warns(DeprecationWarning, match=r"work\.rehearse is now core.journal.work.dry_run"):
        assert work.rehearse is work.dry_run
    assert not hasattr(work, "never_there")


@pytest.mark.filterwarnings("ignore::core.moved.MovedWarning")
def test_a_patch_at_the_old_address_reaches_the_new_one():
    original = actions.report_hazard
    with patch("incidents.hazards.actions.report_hazard") as stand_in:
        assert actions.report_hazard is stand_in
    assert actions.report_hazard is original


def test_a_renamed_field_is_accepted_and_read_under_its_old_name():
    with patch.dict(FORMS), pytest.warns(MovedWarning, match="is_grave is now is_destructive"):
        form = Form("old-style", "Title", "hazards", "log", "Save", is_grave=True)
    assert form.is_destructive
    with pytest.warns(MovedWarning, match=r"Form\.is_grave"):
        assert form.is_grave


def test_an_override_under_the_old_name_takes_effect():
    with pytest.warns(MovedWarning, match="rows_listed is now page_size"):

        class OldStyle(Page):
            rows_listed = 7

    assert (OldStyle.page_size, Page.page_size) == (7, 50)


def test_a_property_that_became_a_function_still_answers(cast):
    unit = cast.commander.post(
        "check-ins/", incident=cast.incident, agency=cast.agency, name="Engine 1"
    )
    cast.commander.post("demobilizations/", check_in=unit["id"], release_at=from_now(hours=3))
    board = Board(Incident.objects.get())
    with pytest.warns(MovedWarning, match="demobilizations_on"):
        [plan] = board.demobilizations
    assert [plan] == demobilizations_on(board)


def test_the_table_points_at_todays_names_and_hides_no_real_module():
    for old, new in MODULES.items():
        assert new not in MODULES
        import_module(new)
        address = ROOT.joinpath(*old.split("."))
        assert not address.with_suffix(".py").exists()
        assert not (address / "__init__.py").exists()
    for module, names in NAMES.items():
        for new in names.values():
            home, _, name = new.rpartition(".")
            assert name in vars(import_module(home or MODULES.get(module, module)))
    assert not MEMBERS.keys() & MODULES.keys()


@pytest.mark.slow
def test_the_project_itself_uses_no_old_name():
    """Every module and migration is imported afresh. The suite's own filter covers what runs."""
    script = """
import django, importlib, pathlib, warnings
from core.moved import MovedWarning
warnings.simplefilter("error", MovedWarning)
django.setup()
for package in "config console mac areacommand incidents agencies core".split():
    for file in pathlib.Path(package).rglob("[!_]*.py"):
        importlib.import_module(".".join(file.with_suffix("").parts))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
