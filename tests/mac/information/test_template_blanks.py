"""Nothing that goes into an approved template changes what command approved."""

import pytest

from core.accounts.models import Account
from tests.support.information import BLANKS, DRAWN, ON_PHONES, Draft, said_in, valid_cap

WARNING = "template_disabled"


@pytest.fixture
def template(desk):
    return desk.draft(standard="evacuation_order", is_template=True).approve()


def notice_template(desk, body):
    return desk.draft(kind="shelter_notice", body=body, is_template=True).approve()


def test_a_sentence_needs_ordinary_approval(desk, template):
    values = BLANKS | {"area": "Zone 4 may go home. Only visitors"}
    reply = desk.pio.send("POST", f"{template.path}issue/", {"version": 1, "values": values}).json()
    assert (reply["code"], reply["field"]) == ("blank_needs_approval", "values.area")
    assert len(desk.pio.all("releases/")) == 1

    draft = Draft(desk, template.do("use", values=values)["id"])
    assert draft.refuses("publish") == "approval_required"
    assert "Only visitors" in draft.publish()["title"]


def test_each_language_gets_its_own_value(template):
    values = {"area": "Zones 4 and 5", "route": "Mill Road", "shelter": "the old school"}
    issue = {"version": 1, "values": values}
    assert template.refuses("issue", **issue) == "blank_not_translated"
    for translated, code in [
        ({"es": {"shelter": "Escuela Vieja", "area": "Zonas 4 y 6"}}, "blank_needs_approval"),
        ({"es": {"shelter": "su casa, no salga"}}, "blank_needs_approval"),
        ({"sp": {"shelter": "Escuela Vieja"}}, "invalid"),
    ]:
        assert template.refuses("issue", **issue, translated_values=translated) == code

    notice = template.do("issue", **issue, translated_values={"es": {"shelter": "Escuela Vieja"}})
    assert "Leave Zones 4 and 5 now" in notice["body"]
    assert "Salga de Zonas 4 y 5 ahora" in notice["translations"][0]["body"]
    assert "refugiarse en Escuela Vieja." in notice["translations"][0]["body"]


def test_a_stated_type_holds_in_every_language(desk):
    body = "{{beds:number}} beds from {{ opens : time }}. Call {{line:phone}} about {{other}}."
    template = desk.draft(kind="shelter_notice", body=body, is_template=True)
    template.do("translate", language="de", title="Notiz", body="{{beds}} Betten ab {{opens}}.")
    types = desk.pio.get(f"{template.path}check/")["blank_types"]
    assert types == {"beds": "number", "opens": "time", "line": "phone", "other": "any"}

    values = {"beds": "1200", "opens": "6 pm", "line": "211", "other": "Elm Flat"}
    template.approve()
    for name in ("beds", "opens", "line"):
        wrong = values | {name: "Elm Flat"}
        assert template.refuses("issue", version=2, values=wrong) == "blank_needs_approval"
    notice = template.do("issue", version=2, values=values)
    assert notice["body"] == "1,200 beds from 6 pm. Call 211 about Elm Flat."
    assert notice["translations"][0]["body"] == "1.200 Betten ab 18:00."


def test_blanks_that_touch_are_read_together(desk):
    template = notice_template(desk, "Stay in {{a}}{{b}}.")
    values = {"a": "Elm Flat, EX", "b": "CEPT Zone 4"}
    assert template.refuses("issue", version=1, values=values) == "blank_needs_approval"


def test_a_figure_that_no_report_gives_is_a_number(desk):
    template = notice_template(desk, "Stay in. {{injuries}} injured.")
    assert template.refuses("issue", version=1, values={"injuries": "Many"}) == (
        "blank_needs_approval"
    )


def test_a_clearance_does_not_cover_the_values(desk):
    desk.add("restricted-topics", name="Families", words=["Jane Doe", "families"])
    template = notice_template(desk, "Stay in. Help for families is at {{shelter}}.")
    for commander in (desk.first, desk.second):
        template.do("clear-topics", commander, version=1, topics=["Families"])
    for place in ("Jane Doe Ranch", "Jane-Doe Ranch"):
        assert template.refuses("issue", version=1, values={"shelter": place}) == "sensitive_topic"
    assert template.do("issue", version=1, values={"shelter": "Elm Ranch"})["published_at"]


def test_renaming_the_incident_cannot_reword_the_notice(desk, template):
    desk.first.patch(f"incidents/{desk.id}/", name="Canyon Fire")
    assert "Canyon Fire puts" in template.do("issue", version=1, values=BLANKS)["body"]

    for name in ["Jane Doe", "Nothing here"]:
        desk.first.patch(f"incidents/{desk.id}/", name=name)
        assert template.refuses("issue", version=1, values=BLANKS) == "blank_needs_approval"
    assert WARNING in desk.advisories

    template.approve()
    assert WARNING not in desk.advisories
    assert template.do("issue", version=1, values=BLANKS)["status"] == "published"


def test_the_spanish_alert_has_none_of_our_english(desk, client):
    area = DRAWN | {"area_description": "Zones 4 and 5"}
    release = desk.evacuation(**ON_PHONES | area).publish()
    [message] = desk.pio.all("alert-messages/")
    alert = valid_cap(client.get(f"/public/alerts/{message['id']}.xml").content)
    assert said_in(alert, "areaDesc") == ["Zones 4 and 5", "Zonas 4 y 5"]
    assert said_in(alert, "event") == ["Evacuation Immediate", "Evacuación inmediata"]
    assert "Zonas 4 y 5" in client.get(f"/public/releases/{release.id}/?lang=es").text


def test_a_transfer_of_command_warns_until_the_template_is_approved_again(desk, template, client):
    desk.draft(standard="shelter_in_place", is_template=True).do("submit")
    assert WARNING not in desk.advisories
    relief = desk.transfer_command()
    assert desk.advisories.count(WARNING) == 1
    client.force_login(Account.objects.get(id=relief.account))
    assert "Approve the template" in client.get(f"/incidents/{desk.id}/").text
    template.approve(relief)
    assert WARNING not in desk.advisories


def test_a_commander_who_joins_raises_the_warning(desk, template):
    agency = desk.admin.post("agencies/", name="Cedar Sheriff", code="CSO")["id"]
    desk.add("participations", agency=agency, role="jurisdictional")
    desk.add("commanders", person=desk.admin.enroll("sheriff", agency).person)
    assert WARNING in desk.advisories
    template.do("discard")
    assert WARNING not in desk.advisories


def test_a_new_restricted_topic_raises_the_warning(desk, template):
    topic = desk.add("restricted-topics", name="Pets")
    assert WARNING in desk.advisories
    desk.first.post(f"restricted-topics/{topic}/end/")
    assert WARNING not in desk.advisories


def test_a_merge_raises_the_warning_at_the_surviving_incident(desk, template):
    survivor = desk.admin.post("incidents/", name="Basin", agency=desk.cast.agency)["id"]
    desk.admin.post(f"incidents/{desk.id}/merge/", into=survivor)
    assert WARNING in desk.admin.advisories(survivor)


def test_a_complex_warns_if_and_only_if_it_disables_the_template(desk, template):
    desk.first.post(f"incidents/{desk.id}/form-complex/", name="Basin")
    assert (WARNING in desk.advisories) == (template["status"] != "approved")


def test_capital_letters_do_not_make_a_place(desk, template):
    def outcome(area):
        body = {"version": 1, "values": BLANKS | {"area": area}}
        return desk.pio.send("POST", f"{template.path}issue/", body).json().get("code")

    for area in ["Zone 4 May Go Home", "Jane Doe", "Zone 4, Looters Shot", "Twain Harte"]:
        assert outcome(area) == "blank_needs_approval", area
    assert outcome("Twain Harte Area") is None
    desk.admin.post("jurisdictions/", name="Twain Harte", code="TH", kind="city")
    assert outcome("TWAIN HARTE") is None

    unit = desk.add("check-ins", name="Engine 1", personnel=3)
    desk.first.post(f"check-ins/{unit}/report-missing/", missing=["Ada Hill"])
    assert outcome("Ada Hill") == "sensitive_topic"
