def test_a_restricted_incident_reaches_only_those_named(cast):
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="Investigation")
    for caller in [cast.member, cast.admin]:
        assert caller.all("incidents/") == caller.all(f"events/?scope={cast.incident}") == []
    cast.add("named-accounts", account=cast.member.account)
    assert len(cast.member.get("picture/")["incidents"]) == 1
