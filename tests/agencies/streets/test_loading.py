"""Adding, replacing and removing areas, by command."""

import json
from datetime import timedelta

import pytest
from django.core.management import CommandError

from agencies.streets import queries
from agencies.streets.loading import storing
from agencies.streets.loading.proofs import streets_match_their_digests
from agencies.streets.models import StreetBlock
from agencies.tasks import delete_unused_streets
from core.journal.models import Event
from core.journal.queries import read_cursor
from tests.support.client import box
from tests.support.extracts import Extract, load, village


def names():
    return sorted(each.name for each in queries.roads())


def across_the_line():
    extract = village()
    for name, west in [("Near Road", 1.1), ("Birch Road", 2.5), ("Far Road", 5.5)]:
        extract.road(name, (west, 0.5), (west + 0.01, 0.5))
    return extract


def test_the_command_loads_a_file_once_with_one_event(cast, macs, tmp_path):
    (path := tmp_path / "county.osm").write_bytes(across_the_line().as_bytes())
    before = read_cursor()
    assert macs("import", "streets", path, "--dry-run").startswith("Not applied: 3 roads")
    assert (queries.streets_version(), StreetBlock.objects.count()) == ("", 0)

    assert macs("import", "streets", path) == (
        "Loaded: 3 roads, 0 addresses and 0 places in and around Alder County.\n"
    )
    assert names() == ["Mill Street", "Near Road", "Oak Avenue"]
    version = queries.streets_version()
    assert json.loads(macs("import", "streets", path, "--json"))["applied"] is False
    assert queries.streets_version() == version != ""
    assert [each.type for each in Event.objects.filter(seq__gt=before)] == ["street_area.started"]
    with pytest.raises(CommandError, match="No such file"):
        macs("import", "streets", tmp_path / "absent.osm")


def test_a_file_of_somewhere_else_is_loaded_only_on_request(cast, macs, tmp_path):
    (path := tmp_path / "elsewhere.osm").write_bytes(village(west=40).as_bytes())
    with pytest.raises(CommandError, match=r"no roads within 10 miles.*Alder County.*--whole"):
        macs("import", "streets", path)
    assert names() == []
    macs("import", "streets", path, "--whole")
    assert names() == ["Mill Street", "Oak Avenue"]
    assert "Already loaded" in macs("import", "streets", path)


def test_the_cut_follows_the_jurisdictions_that_are_served(cast):
    birch = cast.admin.post("jurisdictions/", name="Birch", code="B", boundary=box(2, 0, 3, 1))
    cast.admin.post("eocs/", name="EOC", jurisdictions=[cast.county])
    load(across_the_line())
    assert "Birch Road" not in names()

    cast.admin.post("authorities/", agency=cast.other_agency, jurisdiction=birch["id"])
    area, _ = load(across_the_line())
    assert names() == ["Birch Road", "Mill Street", "Near Road", "Oak Avenue"]
    assert (queries.loaded_areas(), area.cut_to) == ([area], ["Alder County", "Birch"])


def test_a_second_file_adds_its_area_and_a_newer_edition_replaces_its_own(db):
    def county(roads, name="Road"):
        extract = Extract()
        for n in roads:
            extract.ids = iter(range(10 * n + 1, 10 * n + 10))
            extract.road(f"{name} {n}", (n / 100, 0), (n / 100, 0.01))
        return extract

    load(county(range(20)))
    load(county(range(18, 25)))
    assert names() == sorted(f"Road {n}" for n in range(25))
    # Files that were made by hand can give the same ids to unrelated roads.
    load(village(west=9))
    assert len(names()) == 27

    load(county(set(range(20)) - {7}, name="Lane"))
    assert len(queries.loaded_areas()) == 3
    assert [each for each in names() if each.startswith("Road")] == [
        f"Road {n}" for n in range(20, 25)
    ]
    assert len(names()) == 26


def test_an_administrator_removes_an_area_and_can_load_it_again(cast):
    load(village(west=0.2, first_id=100))
    area, _ = load(village())
    version, address = queries.streets_version(), f"street-areas/{area.id}/end/"
    assert cast.outsider.refused(address) == "forbidden"

    cast.admin.post(address)
    assert cast.admin.refused(address) == "already_ended"
    assert queries.streets_version() not in ("", version)
    delete_unused_streets()
    assert not StreetBlock.objects.filter(area_id=area.id).exists()
    assert {each.box[0] < 0.3 for each in queries.roads()} == {True}
    assert load(village()).is_new


def test_nothing_is_seen_of_a_load_until_it_ends_or_kept_of_one_that_fails(db, monkeypatch, clock):
    def fail(step, percent):
        if step == "Storing":
            assert StreetBlock.objects.exists()
            assert (names(), queries.streets_version()) == ([], "")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        load(village(), on_progress=fail)
    assert not StreetBlock.objects.exists()

    # A process that is killed cannot clean up, and its blocks look like those of a running load.
    with monkeypatch.context() as killed, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        killed.setattr(storing, "_delete_blocks", lambda area_id: None)
        load(village(), on_progress=fail)
    delete_unused_streets()
    assert StreetBlock.objects.exists()
    clock.shift(timedelta(hours=2))
    delete_unused_streets()
    assert not StreetBlock.objects.exists()


def test_verifying_finds_streets_that_were_altered(db):
    load(village())
    assert list(streets_match_their_digests()) == []
    StreetBlock.objects.update(data=b"other")
    (fault,) = streets_match_their_digests()
    assert "load streets.osm again" in fault
