def test_progress_report_due(start):
    fire = start("regional")
    fire.units(3)
    fire.wait(9)
    assert "progress_report_due" not in fire.advisories
    fire.wait(2)
    assert "progress_report_due" in fire.advisories
    fire.add("progress-reports", tactics="Two lines in")
    assert "progress_report_due" not in fire.advisories
    fire.add("benchmarks", kind="under_control")
    fire.wait(30)
    assert "progress_report_due" not in fire.advisories


def test_primary_search_overdue(start):
    searched, late, lost = (start(kind="structure_fire") for _ in range(3))
    grass = start(kind="wildland_fire")
    searched.add("progress-reports", search="Under way on floor 2")
    lost.add("initial-reports", unit="Engine 1", conditions="fully_involved")
    late.wait(11)
    overdue = [
        "primary_search_overdue" in each.advisories for each in (searched, late, lost, grass)
    ]
    assert overdue == [False, True, False, False]
    late.add("benchmarks", kind="primary_all_clear")
    assert "primary_search_overdue" not in late.advisories
