from tests.support.client import from_now


def suggested(basin):
    return [
        each["incident"] for each in basin.planner.get(f"{basin.address}priorities/")["incidents"]
    ]


def in_force(basin):
    return [each["incident"] for each in basin.admin.all("area-incidents/?current=true")]


def test_life_comes_before_stabilization_and_that_before_property(basin):
    basin.report(basin.ridge, structures_threatened=50_000, infrastructure_threatened=200)
    basin.report(basin.creek, growth_potential="moderate")
    basin.report(basin.mesa, people_threatened=1)
    assert suggested(basin) == [basin.mesa, basin.creek, basin.ridge]
    assert in_force(basin) == basin.fires
    basin.chief.post(f"{basin.address}set-priorities/")
    assert in_force(basin) == suggested(basin)


def test_the_working_is_shown_from_the_latest_report_with_its_age(basin):
    basin.report(
        basin.mesa, people_threatened=150, percent_contained=20, as_of=from_now(minutes=-90.5)
    )
    basin.report(basin.mesa, people_threatened=9000, as_of=from_now(days=-1))
    first, second, _ = basin.planner.get(f"{basin.address}priorities/")["incidents"]
    assert (first["priority"], first["report_age_minutes"]) == (3, 90)
    assert first["scores"] == {"life_safety": 9, "stabilization": 8, "property": 0}
    marks = {
        each["criterion"]: (each["value"], each["points"], each["weight"])
        for each in first["working"]
    }
    assert (marks["people_threatened"], marks["injuries"]) == ((150, 3, 3), (None, 0, 1))
    assert (second["situation_report"], second["report_age_minutes"]) == (None, None)


def test_the_group_changes_the_criteria(basin):
    basin.report(basin.creek, people_threatened=10)
    basin.report(basin.mesa, people_evacuated=10)
    address = f"{basin.address}set-weights/"
    assert suggested(basin)[0] == basin.creek
    assert basin.planner.refused(address, weights={"people_evacuated": 5}) == "forbidden"
    assert basin.chief.refused(address, weights={"cattle": 5}) == "unknown_field"
    basin.chief.post(address, weights={"people_evacuated": 5})
    assert suggested(basin)[0] == basin.mesa


def test_an_override_takes_a_reason_and_every_ranking_is_kept(basin):
    address = f"{basin.address}set-priorities/"
    basin.chief.post(address, incidents=[basin.mesa])
    basin.report(basin.creek, injuries=2)
    assert basin.chief.refused(address, incidents=[basin.ridge]) == "override_needs_reason"
    basin.chief.post(address, incidents=[basin.ridge], reason="The wind will turn")
    latest, first = basin.planner.all(f"rankings/?scope={basin.id}")
    assert [each["incident"] for each in latest["incidents"]] == in_force(basin) == basin.fires
    assert (latest["is_override"], latest["incidents"][1]["life_safety"]) == (True, 1)
    assert (first["is_override"], first["incidents"][0]["incident"]) == (False, basin.mesa)


def test_a_restricted_incident_is_in_no_ranking(basin, cast):
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime scene")
    basin.chief.post(f"{basin.address}set-priorities/")
    assert basin.ridge not in str(basin.chief.all("rankings/")) + str(suggested(basin))


def test_an_area_command_takes_its_eocs_order_until_it_decides_again(basin):
    order = [basin.mesa, basin.ridge, basin.creek]
    decided = basin.duty.post(f"eocs/{basin.eoc}/set-priorities/", incidents=order, reason="Wind")
    assert in_force(basin) == order
    (taken,) = basin.planner.all(f"rankings/?scope={basin.id}")
    assert (taken["taken_from"], taken["reason"]) == ("County EOC", "")
    assert (taken["decided_by"], taken["decided_at"]) == ("duty", decided["decided_at"])

    basin.chief.post(f"{basin.address}set-priorities/", incidents=basin.fires)
    late = basin.open("Late")
    basin.duty.post(f"{basin.address}add-incident/", incident=late)
    assert in_force(basin) == [*basin.fires, late]


def test_an_incident_joins_an_area_command_at_the_place_that_the_eoc_gave_it(basin):
    late = basin.open("Late")
    basin.duty.post(f"eocs/{basin.eoc}/set-priorities/", incidents=[late, *basin.fires])
    basin.duty.post(f"{basin.address}add-incident/", incident=late)
    assert in_force(basin) == [late, *basin.fires]


def test_an_incident_is_scored_on_the_figures_of_its_kind(basin):
    basin.admin.patch(f"incidents/{basin.mesa}/", kind="search")
    basin.report(basin.mesa, people_missing=2)
    basin.report(basin.creek, acres=90_000)
    first = basin.planner.get(f"{basin.address}priorities/")["incidents"][0]
    assert first["incident"] == basin.mesa
    assert not {"acres", "percent_contained"} & {each["criterion"] for each in first["working"]}
