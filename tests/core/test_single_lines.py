"""A single-line field holds one line, and keeps every word."""

from django.db import models

from core.access.actor import COMMAND_LINE
from core.api.inputs import Input, holds_one_line
from core.journal import writing
from core.journal.work import action
from incidents.base.incident.models import Incident
from tests.support.importing import load
from tests.support.inputs import input_fields, label_of

PASTED, JOINED = "Mill Road\r\n\tat Ridge\u2028Lane", "Mill Road at Ridge Lane"


def test_an_input_holds_one_line_exactly_when_its_column_does():
    wrong = set()
    for owner, name, field in input_fields():
        model = getattr(getattr(owner, "Meta", None), "model", None)
        column = {each.name: each for each in model._meta.fields}.get(name) if model else None
        if not isinstance(owner, Input) or not hasattr(field, "trim_whitespace") or not column:
            continue
        is_line = isinstance(column, models.CharField)
        if (is_line or isinstance(column, models.TextField)) and holds_one_line(field) != is_line:
            wrong.add(label_of(owner, name))
    # A password is kept as it is, and a URL with a line break is refused. The reason for amending
    # a road closure only shares its name with the closure's own.
    assert wrong == {"account.password", "alert_feed.url", "road_closure.reason", "webhook.url"}


def test_pasted_lines_are_joined_and_prose_keeps_them(cast):
    saved = cast.commander.patch(f"incidents/{cast.incident}/", name=PASTED, description=PASTED)
    assert (saved["name"], saved["description"]) == (JOINED, PASTED)
    unit = cast.commander.get(cast.add("check-ins", name=PASTED, kind="engine", crew=[PASTED]))
    assert (unit["name"], unit["crew"][0]["name"]) == (JOINED, JOINED)
    load("incidents", f'name,location\nCreek,"{PASTED}"')
    assert Incident.objects.get(name="Creek").location == JOINED


def test_a_page_that_needs_no_sign_in_joins_lines_too(cast, client):
    secret = cast.commander.post("arrival-links/", incident=cast.incident)["secret"]
    client.post(f"/arrive/{secret}/", {"name": PASTED, "agency_name": "Gas", "constraints": "A\nB"})
    (arrival,) = cast.commander.all("arrivals/")
    assert (arrival["name"], arrival["constraints"]) == (JOINED, "A\nB")


def test_a_record_stored_with_two_lines_can_be_edited_without_running_words_together(
    cast, signed_in
):
    action(writing.amend)(COMMAND_LINE, Incident.objects.get(), {"location": PASTED})
    assert cast.commander.patch(f"incidents/{cast.incident}/", name="Mill")["location"] == PASTED
    form = signed_in("commander").get(f"/forms/edit-incident/{cast.incident}/")
    assert f'value="{JOINED}"' in form.text
