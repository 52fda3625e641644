import re


def test_the_desk_counts_every_agency_present_and_flags_those_with_no_voice(cast, signed_in):
    for name in ["Gas Utility", "Red Cross"]:
        cast.add("participations", agency_name=name, role="cooperating")
    cast.add("representatives", agency=cast.other_agency, name="Ann", has_authority=True)
    desk = signed_in("commander").get(f"/incidents/{cast.incident}/liaison/").text
    assert re.search(r'Present <span class="count">4<', desk)
    assert "2 need a representative" in desk
    assert desk.index("Cooperating: provides") < desk.index("More details")


def test_an_agency_whose_executive_is_in_command_needs_no_representative(cast):
    incident = cast.member.post("incidents/", name="Spill", agency=cast.agency)["id"]
    cast.admin.post("participations/", incident=incident, agency=cast.other_agency)
    utility = cast.admin.post("agencies/", name="Gas Utility", code="GAS")["id"]
    cast.admin.post("memberships/", agency=utility, account=cast.outsider.account, role="executive")
    cast.admin.post("participations/", incident=incident, agency=utility, role="cooperating")
    assert cast.admin.advisories(incident).count("no_representative") == 2
    cast.outsider.post(f"incidents/{incident}/establish-command/")
    assert "no_representative" not in cast.admin.advisories(incident)
