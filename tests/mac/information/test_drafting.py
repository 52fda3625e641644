import pytest

from tests.support.information import BLANKS

SPANISH = {"language": "es", "title": "Calles cerradas", "body": "No se acerque."}


def test_placeholders_take_the_approved_facts_and_no_others(desk):
    desk.report(acres=1200, percent_contained=15)
    desk.add("situation-reports", desk.admin, acres=9999)
    release = desk.draft(standard="fire_update", values={"acres": "5"})
    assert release["title"] == "Mill Fire: 1,200 acres, 15% contained"
    assert release["translations"][0]["title"] == "Mill Fire: 1,200 acres, 15% contenido"
    assert release.flaws == {}


@pytest.mark.parametrize("body", ["It is {{acres}} acres.", "Go to {{ shelter }}.", "{{area} only"])
def test_no_placeholder_gets_through_unfilled(desk, body):
    release = desk.draft()
    release.do("translate", **SPANISH | {"body": body})
    assert release.flaws == {"placeholder_unfilled": True}
    assert release.refuses("submit") == "release_not_ready"
    assert release.refuses("approve", desk.first, version=2) == "release_not_ready"


def test_blanks_are_filled_in_every_language_at_once(desk):
    release = desk.draft(standard="evacuation_order")
    assert desk.pio.get(f"{release.path}check/")["blanks"] == ["area", "route", "shelter"]
    release.do("fill-in", values=BLANKS)
    assert release.publish()["translations"][0]["title"].endswith("para Larch Hollow")


def test_a_translation_of_earlier_words_holds_the_release_back(desk):
    release = desk.draft()
    release.do("translate", **SPANISH)
    release.edit(body="Come back.")
    assert release.flaws == {"translation_outdated": True}
    release.do("translate", based_on=2, **SPANISH)
    assert release.refuses("submit") == "release_not_ready"
    release.do("translate", based_on=3, **SPANISH | {"body": "Regrese."})
    assert release.flaws == {}


def test_a_social_post_is_short(desk):
    assert desk.draft(kind="social_post", body="x" * 280).flaws == {}
    assert desk.draft(kind="social_post", body="x" * 281).flaws == {"too_long": True}


def test_two_editors_keep_both_changes_or_are_told_of_the_clash(desk):
    release = desk.draft()
    release.edit(body="Stay off Mill Road.", based_on=1)
    merged = desk.first.patch(release.path, title="Mill Road shut", based_on=1)
    assert (merged["title"], merged["body"]) == ("Mill Road shut", "Stay off Mill Road.")
    clash = desk.first.send("PATCH", release.path, {"body": "Keep out.", "based_on": 1})
    assert (clash.json()["code"], clash.json()["version"]) == ("version_changed", 3)
    kept = desk.pio.all(f"release-versions/?release={release.id}")
    assert sorted(each["version"] for each in kept) == [1, 2, 3]


@pytest.mark.parametrize(
    ("body", "differs"),
    [
        ("It has burned 1,200 acres and is 15% contained.", False),
        ("About 1,100 acres have burned. Call 911.", False),
        ("Ha quemado 1.200 acres.", False),
        ("It has burned 1,100 acres.", True),
        ("The 900-acre fire grows.", True),
        ("It is 50 percent contained.", True),
        ("{{people_missing}} people are missing. 900 customers are without power.", False),
        ("2 people are still missing.", True),
        ("Hay 90 clientes sin servicio.", True),
    ],
)
def test_figures_are_held_to_the_approved_report(desk, body, differs):
    desk.report(acres=1200, percent_contained=15, people_missing=3, customers_without_service=900)
    desk.draft(body=body)
    assert ("figures_conflict" in desk.advisories) == differs


def test_a_floods_figures_fill_their_placeholders(desk):
    desk.report(people_threatened=1200, people_sheltered=85)
    release = desk.draft(body="{{people_threatened}} at risk, {{people_sheltered}} in shelters.")
    assert desk.pio.get(release.path)["body"] == "1,200 at risk, 85 in shelters."


def test_a_newer_report_raises_the_advisory_which_blocks_nothing(desk):
    desk.report(acres=1200)
    release = desk.draft(body="It is {{acres}} acres.").approve()
    desk.wait(hours=1)
    desk.report(acres=4000)
    assert "figures_conflict" in desk.advisories
    release.do("publish")
    assert "figures_conflict" not in desk.advisories


def test_an_agency_reviews_for_itself_and_its_answer_names_the_version(desk):
    release = desk.draft()
    asked = desk.pio.post("agency-reviews/", release=release.id, agency=desk.cast.other_agency)
    answer, objection = f"agency-reviews/{asked['id']}/answer/", {"status": "objects"}
    assert desk.pio.refused(answer, version=1, **objection) == "forbidden"
    release.edit(body="Stay off Mill Road.")
    assert desk.second.refused(answer, version=1, **objection) == "version_changed"
    assert desk.second.post(answer, version=2, **objection)["version"] == 2


def test_what_is_out_is_corrected_and_never_edited(desk):
    release = desk.draft().publish()
    assert desk.pio.send("PATCH", release.path, {"body": "Come back."}).status_code == 409
    correction = release.correct()
    assert release.correct().id == correction.id
    assert correction.refuses("publish") == "approval_required"
    correction.approve()
    release.do("retract", reason="Wrong road")
    assert correction.refuses("publish") == "not_published"


def test_the_text_for_phones_is_flagged_when_it_keeps_what_an_edit_removed(desk):
    notice = desk.evacuation()
    notice.edit(body="Go to Kirkwood College.", wireless_long_text="Shelter at Kirkwood College.")
    notice.edit(wireless_text="Leave now.", title="Leave now for shelter")
    assert "wireless_text_outdated" not in notice.flaws
    notice.edit(body="Go to Prairie School.")
    assert notice.flaws["wireless_text_outdated"] is False
    notice.edit(wireless_long_text="Shelter at Prairie School.")
    assert "wireless_text_outdated" not in notice.flaws
