def test_hospital_over_capacity(start):
    fire = start()
    hospital = fire.add("hospitals", name="General", immediate=1)
    for tag, category in [("1", "immediate"), ("2", "minor"), ("3", "immediate")]:
        assert "hospital_over_capacity" not in fire.advisories
        patient = fire.add("patients", tag=tag, category=category)
        fire.act("patients", patient, "transport", hospital=hospital)
    assert "2 immediate (capacity 1)" in fire.advisories["hospital_over_capacity"]
