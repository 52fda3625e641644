from mac.information.releases.models import Release
from tests.support.information import BLANKS, Draft
from tests.support.planning import pages_of
from tests.support.public_site import page_at, pinned, words_in

ORDER = "Evacuation order for Larch Hollow"


def lift(notice):
    return Draft(notice.desk, notice.do("lift")["id"])


def test_notices_stay_on_top_until_lifted_whatever_follows(zones, monkeypatch):
    monkeypatch.setattr("console.mac.information.public.views.PAGE_SIZE", 1)
    plain = zones.draft(standard="evacuation_order", values=BLANKS).publish()
    zones.draft(kind="shelter_notice", title="Stay indoors").publish()
    zones.issue("B", "warning")
    zones.issue("A", "order")
    zones.wait(days=2)
    for title in ["Sandbags", "More sandbags"]:
        zones.draft(title=title).publish()
    warning, by_zone = "Evacuation warning for Zone B", "Evacuation order for Zone A"
    assert pinned() == [by_zone, ORDER, warning, "Stay indoors"]
    front = words_in(page_at())
    assert ("More sandbags" in front, "expired" in front) == (True, False)
    assert pinned("?page=2") == []
    assert page_at().xpath("//article/@class")[0] == "card notice order"

    lifting = lift(plain)
    assert lift(plain).id == lifting.id
    assert plain.correct().id != lifting.id
    assert lifting.refuses("publish") == "approval_required"
    assert ORDER in pinned()
    lifting.publish()
    assert "Ya no está vigente: Orden de evacuación" in words_in(page_at("?lang=es"))
    assert "This notice is no longer in effect" in words_in(page_at(plain.path))
    zones.issue("A", "lifted")
    assert pinned() == [warning, "Stay indoors"]


def test_lifting_cancels_the_alert_even_after_closing(desk, client):
    order = desk.evacuation().publish()
    shelter = desk.draft(kind="shelter_notice", title="Stay indoors").publish()
    routine = desk.draft().publish()
    assert routine.refuses("lift") == "cannot_be_lifted"
    assert desk.draft(kind="shelter_notice").refuses("lift") == "not_published"
    desk.first.post(f"incidents/{desk.id}/close/")
    assert pinned() == [ORDER, "Stay indoors"]

    for notice in (order, shelter):
        lift(notice).publish()
    assert pinned() == []
    assert [e["message_type"] for e in desk.admin.all("alert-messages/")] == ["Alert", "Cancel"]
    newest = client.get("/public/releases.json").json()["results"][0]
    assert (newest["is_lifting"], newest["corrects"], newest["changes"]) == (True, shelter.id, None)


def test_an_all_clear_that_is_edited_into_an_order_is_shown_as_one(zones):
    assert zones.issue("A", "warning").refuses("lift") == "cannot_be_lifted"
    edited = lift(zones.draft(kind="shelter_notice", title="Stay indoors").publish())
    edited.edit(kind="evacuation_notice", title="Leave now")
    edited.publish()
    assert pinned()[0] == "Leave now"
    assert "lift" not in words_in(page_at(edited.path).find_class("note")[0])


def test_a_notice_that_the_first_version_left_on_a_closed_incident_is_not_revived(desk):
    desk.draft(kind="evacuation_notice").publish()
    Release.objects.update(reach=None)
    assert pinned() == ["Roads shut"]
    desk.first.post(f"incidents/{desk.id}/close/")
    desk.wait(minutes=1)
    assert pinned() == []


def test_a_correction_says_what_changed_without_repeating_the_mistake(desk, client):
    wrong = desk.draft(body="Leave by 6 p.m. Friday. Use Elm St. North. Ann Lee is missing.")
    wrong.do("translate", language="es", title="Vías", body="Salga ya.")
    right = wrong.publish().correct()
    right.edit(title="Roads closed", body="Leave by 6 p.m. Friday. Use Oak St. North.")
    right.do("translate", language="es", title="Vías", body="Salga ya.")
    right.publish()

    said = "It now says: Use Oak St. North. The headline changed. Some of the text was removed."
    for path in ["", right.path]:
        note = page_at(path).find_class("note")[0]
        assert " ".join(words_in(each) for each in note.iter("li")) == said
    assert "Solo cambió el texto en otro idioma" in words_in(page_at("?lang=es"))
    [data, _] = client.get("/public/releases.json").json()["results"]
    changed = {"sentences": ["Use Oak St. North."], "parts": ["headline", "removed"]}
    assert data["changes"]["en"] == changed
    sheet = " ".join(pages_of(client.get(f"/public/{right.path}print.pdf").content)[0].split())
    for text in [sheet, client.get("/public/releases.atom").text]:
        assert "It now says: “Use Oak St. North.”" in text
        assert ("Elm" in text, "Ann Lee" in text) == (False, False)


def test_an_order_that_loses_a_zone_says_which_and_is_not_called_a_mistake(zones):
    order = zones.issue("ABC", "order")
    zones.issue("C", "warning")
    [note] = page_at().find_class("note")
    assert words_in(note).startswith("Update. This replaces the notice of")
    assert [words_in(e) for e in note.iter("li")] == ["There is now a separate notice for Zone C."]
    assert "un aviso aparte para la Zona C." in words_in(page_at("?lang=es"))
    assert "A newer notice has replaced this one" in words_in(page_at(order.path))
    assert page_at().find_class("withdrawn") == []

    zones.issue("ABC", "lifted")
    assert "in effect until" not in words_in(page_at())


def test_numbers_can_be_tapped_and_keep_their_order_in_arabic(desk, client):
    release = desk.draft(body="Call 530-555-0142, or see example.gov/fire.")
    release.do("translate", language="ar", title="اتصل 530-555-0142", body="اتصل على 530-555-0142")
    release.publish()
    links = page_at().xpath("//article/div//a/@href")
    assert links == ["tel:5305550142", "https://example.gov/fire"]
    arabic = page_at("?lang=ar")
    assert arabic.xpath("//div[@dir='rtl']//a[@dir='ltr']/text()") == ["530-555-0142"]
    assert "\u2066530-555-0142\u2069" in arabic.xpath("//article/h2")[0].text_content()
    assert client.get(f"/public/{release.path}print.pdf").status_code == 200
