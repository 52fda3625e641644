"""`if_unchanged`, and the console forms that send it."""

import html
import json
import re

import pytest
from rest_framework import serializers

from console.forms.catalog import FORMS
from core.api.representation import field_names
from core.records import kinds_of

# Forms with a text field that is named like one of their record's, and overwrites nobody's words.
NOT_OVERWRITING = {
    # The text goes into another record.
    *["check-in-team", "confirm-arrival", "form-complex", "move-unit", "open-doc", "reply"],
    *["order-from-vendor", "record-supplier", "supply-item"],
    *["order-resource", "reassign-unit"],
    # The step is taken once, and a second attempt is refused.
    *["accept-command", "commit-unit", "complete-task", "decline-fill", "hand-back", "offer-unit"],
    *["commit-to-base", "decline-base-order", "order-unable", "release-team"],
    *["commit-item", "offer-item"],
    # It reports a later event.
    *["deliver", "record-return"],
    *["transport-patient", "treat-patient"],
}


def edit(cast, read, **changes):
    body = changes | {"if_unchanged": read}
    return cast.commander.send("PATCH", f"incidents/{cast.incident}/", body)


def test_the_second_edit_of_a_field_is_refused_with_both_texts(cast):
    assert edit(cast, {"description": ""}, description="Two barns").status_code == 200
    refused = edit(cast, {"description": "", "location": ""}, description="A shed", location="Mill")
    problem = refused.json()
    assert (refused.status_code, problem["code"]) == (409, "edit_conflict")
    assert problem["conflicts"] == [
        {"field": "description", "saved": "Two barns", "sent": "A shed"}
    ]
    saved = cast.member.get(f"incidents/{cast.incident}/")
    assert (saved["description"], saved["location"]) == ("Two barns", "")


def test_edits_to_different_fields_and_identical_edits_succeed(cast):
    read = cast.member.get(f"incidents/{cast.incident}/")
    for name, value in [("name", "Mill"), ("latitude", 0.25), ("name", "Mill")]:
        seen = {each: read[each] for each in (name, "started_at", "jurisdictions")}
        assert edit(cast, seen, **{name: value}).status_code == 200


def test_a_retry_is_not_a_conflict_with_itself(cast):
    body = {
        "name": "Mill",
        "if_unchanged": {"revision": cast.member.all("incidents/")[0]["revision"]},
    }
    for _ in range(2):
        sent = cast.commander.send(
            "PATCH", f"incidents/{cast.incident}/", body, {"Idempotency-Key": "k"}
        )
        assert sent.status_code == 200


@pytest.mark.parametrize(
    ("read", "field", "code"),
    [({"nmae": "Ridge"}, "if_unchanged.nmae", "unknown_field"), ([], "if_unchanged", "not_a_dict")],
)
def test_a_malformed_condition_is_refused(cast, read, field, code):
    problem = edit(cast, read, name="Mill").json()
    assert (problem["field"], problem["code"]) == (field, code)


def test_a_new_record_is_compared_only_with_one_that_it_supersedes(cast):
    first = {"incident": cast.incident, "if_unchanged": {"id": None}}
    report = cast.commander.post("situation-reports/", fatalities=2, **first)
    assert cast.commander.refused("situation-reports/", fatalities=0, **first) == "edit_conflict"
    cast.add("situation-reports", if_unchanged={"id": report["id"]})
    assert cast.commander.refused("log-entries/", text="Wind shift", **first) == "invalid"


def test_a_conflict_does_not_quote_a_record_to_someone_who_may_not_read_it(cast):
    cast.admin.post("cost-shares/", incident=cast.incident, parts={cast.agency: 1}, basis="Secret")
    guess = {"incident": cast.incident, "parts": {}, "if_unchanged": {"basis": ""}}
    assert cast.member.refused("cost-shares/", **guess) == "not_found"


def test_a_form_carries_the_values_that_it_was_opened_with(cast, signed_in):
    command = cast.member.all("commands/")[0]
    page = signed_in("commander").get(f"/forms/correct-command-name/{command['id']}/").text
    read = json.loads(html.unescape(re.search(r'data-if-unchanged="(.*?)"', page)[1]))
    address = f"commands/{command['id']}/correct-name/"
    cast.commander.post(address, radio_name="Mill Command", reason="A slip", if_unchanged=read)
    late = {"radio_name": "Hill Command", "reason": "A slip", "if_unchanged": read}
    assert cast.commander.refused(address, **late) == "edit_conflict"


def test_every_form_that_can_overwrite_text_is_guarded():
    unguarded = set()
    for form in FORMS.values():
        if not (form.verb and form.about) or "based_on" in form.takes.fields:
            continue
        saved = {name for kind in kinds_of(form.about) for name in field_names(kind)}
        assert saved >= set(form.replaces), form.name
        names = {each.name for each in form.fields} - {"reason", "occurred_at", *form.replaces}
        if form.verb == "edit":
            assert names <= saved or form.replaces, form.name
        elif form.verb != "amend":
            texts = {n for n in names if isinstance(form.takes.fields[n], serializers.CharField)}
            unguarded |= {form.name} if texts & saved and not form.replaces else set()
    # Add the field to the form's `replaces`, or else to NOT_OVERWRITING.
    assert unguarded - NOT_OVERWRITING == set()


def test_a_retry_that_has_read_its_own_write_gets_the_first_reply(cast):
    def report(latest):
        body = {"incident": cast.incident, "acres": 5, "if_unchanged": {"id": latest}}
        return cast.commander.send("POST", "situation-reports/", body, {"Idempotency-Key": "once"})

    first = report(None).json()
    assert report(first["id"]).json() == first
