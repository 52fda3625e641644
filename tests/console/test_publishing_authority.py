from tests.support.information import Desk


def test_the_pio_is_told_whom_to_ask_and_the_manager_finds_it(cast, clock, signed_in):
    desk, admin = Desk(cast, clock), cast.admin
    admin.post(f"agencies/{cast.agency}/allow-publishing/")
    admin.post("authorities/", agency=cast.other_agency, jurisdiction=cast.county)
    manager = admin.enroll("manager", cast.agency)
    eoc = admin.post("eocs/", name="Cedar EOC", jurisdictions=desk.counties[:1])["id"]
    admin.post("eoc-members/", eoc=eoc, person=manager.person, role="manager")
    notice = desk.evacuation()
    desk.first.post(f"incidents/{desk.id}/restrict/", reason="Crime scene")
    assert "call an EOC manager (manager)" in signed_in("member").get(f"/{notice.path}").text

    notice.do("submit")
    browser = signed_in("manager")
    assert "Approve for the EOC" in browser.get("/jic/").text
    assert "Leave" in browser.get(f"/forms/approve-for-eoc/{notice.id}/").text
    for each in [desk.first, desk.second, manager]:
        notice.do("approve", each, version=2)
    notice.do("publish")

    closing = signed_in("commander").get(f"/forms/close-incident/{desk.id}/").text
    assert "stays in force until" in closing
    desk.first.post(f"incidents/{desk.id}/close/")
    assert "Draft an all-clear" in signed_in("member").get(f"/incidents/{desk.id}/").text
    page = signed_in("admin").get("/jic/").text
    assert f"/forms/retract-release/{notice.id}/" in page
    assert desk.id not in page
    assert "Retract</button>" in browser.get(f"/forms/retract-release/{notice.id}/").text
    assert browser.get(f"/{notice.path}").status_code == 404
