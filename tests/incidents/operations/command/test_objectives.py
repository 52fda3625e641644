def test_concurrence_missing(cast):
    cast.unify()
    aims = cast.add("objective-sets", objectives=[{"text": "Hold the road"}])
    cast.commander.post(f"{aims}concur/", version=1)
    cast.outsider.post(f"{aims}dissent/", version=1, comment="Which road?")
    assert cast.commander.refused(f"{aims}adopt/") == "concurrence_missing"
    assert cast.outsider.post(f"{aims}concur/", version=1)["status"] == "in_effect"
