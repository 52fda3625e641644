import re
from html import unescape

import orjson
import pytest
from django.urls import reverse

from tests.support.client import box


def words(reply):
    assert reply.status_code == 200
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", reply.text)).split())


def rows(reply):
    """Each incident in the table, with the priority that it shows."""
    found = re.findall(r'<tbody id="card-([\w-]+)">(.*?)</td>', reply.text, re.DOTALL)
    return [(key, "".join(re.findall(r'class="rank">(\d+)', cell))) for key, cell in found]


def test_people_come_first_on_the_picture_and_the_wall(basin, signed_in):
    basin.report(basin.creek, people_threatened=1200, roads_closed=2)
    basin.report(basin.mesa, people_threatened=30, acres=500)
    basin.duty.post(f"eocs/{basin.eoc}/activate/", activation="full")
    browser = signed_in("duty")
    for address in ["/picture/", "/picture/wall/"]:
        reply = browser.get(address)
        assert "Full activation Threatened 1,230 Acres 500 Incidents 3" in words(reply)
        assert "Creek 1,200 threatened 2 roads closed" in words(reply)
        assert rows(reply) == [(basin.creek, ""), (basin.mesa, ""), (basin.ridge, "")]
    assert "1,200 people threatened" in words(browser.get("/incidents/"))
    assert "1,200 people threatened" in words(browser.get("/"))
    figures = {"people_threatened": 1230, "acres": 500, "roads_closed": 2}
    assert basin.duty.get("picture/")["figures"] == figures


def test_the_table_sorts_by_any_column(basin, signed_in):
    browser = signed_in("duty")
    for sort, first in [("name", basin.creek), ("-name", basin.ridge)]:
        assert rows(browser.get(f"/picture/?sort={sort}"))[0][0] == first
    basin.report(basin.mesa, injuries=1)
    offered = re.findall(r'href="\?sort=([\w-]+)"', browser.get("/picture/").text)
    assert len(offered) == 9
    for sort in [*offered, "nonsense"]:
        assert len(rows(browser.get(f"/picture/?part=picture/_incidents&sort={sort}"))) == 3


def test_a_priority_is_shown_only_with_who_set_it(basin, signed_in):
    browser, pages = signed_in("duty"), ["/picture/", f"/area-commands/{basin.id}/"]
    for address in [*pages, f"{pages[1]}compare/", f"/coordination/{basin.id}/priorities/"]:
        reply = browser.get(address)
        assert "Nobody has set priorities" in words(reply)
        assert 'class="rank"' not in reply.text

    basin.duty.post(f"eocs/{basin.eoc}/set-priorities/", incidents=basin.fires[::-1])
    late = basin.open("Late")
    basin.duty.post(f"{basin.address}add-incident/", incident=late)
    for reply in map(browser.get, pages):
        assert "Priorities set by duty for County EOC" in words(reply)
        assert rows(reply) == [*zip(basin.fires[::-1], "123", strict=True), (late, "")]

    basin.chief.post(f"{basin.address}set-priorities/", incidents=basin.fires)
    assert "chief set a different order for Basin" in words(browser.get(pages[0]))
    assert "duty set a different order for County EOC" in words(browser.get(pages[1]))


def test_the_map_shows_the_eocs_own_county(basin, signed_in):
    far = {"name": "Far", "code": "FAR", "boundary": box(30, 30, 31, 31), "time_zone": "UTC"}
    basin.admin.post("jurisdictions/", **far)
    (extent,) = re.findall(r'data-extent="(.*?)"', signed_in("duty").get("/picture/").text)
    assert orjson.loads(extent) == [[0, 0], [1, 1]]


@pytest.mark.parametrize(
    ("kind", "has", "lacks"),
    [("flood", "roads_closed", "acres"), ("wildland_fire", "acres", "roads_closed")],
)
def test_the_report_form_asks_for_the_figures_of_the_kind(cast, signed_in, kind, has, lacks):
    def asked():
        form = browser.get(reverse("form", args=["report-situation", cast.incident]))
        return re.findall(r'for="[\w-]+-(\w+)"', form.text)

    browser = signed_in("commander")
    cast.commander.patch(f"incidents/{cast.incident}/", kind=kind)
    assert (asked()[0], has in asked(), lacks in asked()) == ("people_threatened", True, False)
    cast.add("situation-reports", **{lacks: 5})
    assert lacks in asked()


def test_an_approver_reads_the_whole_report(cast, signed_in):
    texts = {"weather": "Rain", "outlook": "Crest at noon", "planned_actions": "Sandbag"}
    report = cast.admin.post("situation-reports/", incident=cast.incident, injuries=2, **texts)
    form = signed_in("commander").get(reverse("form", args=["approve-situation", report["id"]]))
    assert all(each in words(form) for each in ["2 injured", *texts.values()])


def test_a_flood_is_not_offered_a_fire_update(cast, signed_in):
    browser = signed_in("commander")
    for kind, is_offered in [("wildland_fire", True), ("flood", False)]:
        cast.commander.patch(f"incidents/{cast.incident}/", kind=kind)
        form = words(browser.get(reverse("form", args=["draft-from-standard", cast.incident])))
        assert ("Evacuation" in form, "Fire update" in form) == (True, is_offered)
