"""The guided setup, through the API."""

import pytest

from core.journal.queries import read_cursor
from tests.support.client import box

TRAVIS = "48453"


@pytest.fixture
def admin(cast):
    return cast.admin


@pytest.fixture
def eoc(admin):
    address = f"eocs/{admin.post('eocs/set-up/', county=TRAVIS)['id']}/"
    admin.post(f"{address}add-usual-agencies/")
    return address


def place_of(admin, eoc):
    [place] = eoc["jurisdictions"]
    return admin.get(f"jurisdictions/{place}/")


def invited(admin, eoc, text, **more):
    """Each invitation as its name, address, agency code and roles."""
    admin.post(f"{eoc}invite-colleagues/", colleagues=text, **more)
    return [
        (
            each["name"],
            admin.get(f"people/{each['person']}/")["email"],
            admin.get(f"agencies/{each['agency']}/")["code"].removeprefix("TRAVIS-"),
            each["standing_role"] or each["role"],
        )
        for each in admin.all(f"{eoc}invitations/")
    ]


def test_a_county_gets_its_boundary_zone_eoc_jic_and_agencies(admin, eoc):
    center = admin.get(eoc)
    county = place_of(admin, center)
    assert (center["name"], county["code"]) == ("Travis County EOC", TRAVIS)
    assert admin.get(f"jurisdictions/{county['parent']}/")["name"] == "Texas"
    assert len(center["agencies"]) == 6
    assert len(admin.all(f"authorities/?jurisdiction={county['id']}")) == 8
    fire = admin.post(
        "incidents/", name="Capitol", agency=center["agencies"][0], latitude=30.27, longitude=-97.74
    )
    assert (fire["jurisdictions"], fire["time_zone"]) == ([county["id"]], "America/Chicago")
    [served] = admin.all(f"jic-incidents/?incident={fire['id']}")
    assert admin.get(f"jics/{served['jic']}/")["name"] == "Travis County JIC"
    [manager] = admin.all(f"eoc-members/?eoc={center['id']}")
    assert (manager["person"], manager["role"]) == (admin.get("accounts/me/")["person"], "manager")


def test_repeating_every_step_changes_nothing(admin, eoc):
    text = "Ana Ruiz, ana@example.org, PIO\nBo Lee\nCy Poe, EOC manager"
    admin.patch(eoc, name="The Bunker")
    admin.post(f"{eoc}invite-colleagues/", colleagues=text)
    before, links = read_cursor(), admin.all(f"{eoc}invitations/")
    assert admin.post("eocs/set-up/", county=TRAVIS)["name"] == "The Bunker"
    admin.post(f"{eoc}add-usual-agencies/")
    admin.post(f"{eoc}invite-colleagues/", colleagues=text)
    admin.post(f"{eoc}invite-colleagues/", colleagues="ANA@example.org")
    assert (read_cursor(), admin.all(f"{eoc}invitations/")) == (before, links)


@pytest.mark.parametrize("code", [TRAVIS, "TC"])
def test_a_stored_county_and_its_agency_are_kept(cast, admin, code):
    outline = box(-98, 30, -97, 31)
    stored = admin.post("jurisdictions/", name="Travis County", code=code, boundary=outline)["id"]
    admin.post("authorities/", agency=cast.other_agency, jurisdiction=stored, discipline="fire")
    eoc = admin.post("eocs/set-up/", county=TRAVIS)
    county = place_of(admin, eoc)
    assert (county["id"], county["time_zone"]) == (stored, "America/Chicago")
    assert admin.all(f"boundaries/?jurisdiction={stored}")[0]["geometry"] == outline
    eoc = admin.post(f"eocs/{eoc['id']}/add-usual-agencies/", kinds=["fire"])
    assert eoc["agencies"] == [cast.other_agency]


def test_counties_with_one_name_share_nothing(admin):
    agencies = set()
    for code in ["41067", "49053"]:
        eoc = admin.post("eocs/set-up/", county=code)["id"]
        agencies |= {*admin.post(f"eocs/{eoc}/add-usual-agencies/", kinds=["ems"])["agencies"]}
    assert len(agencies) == 2


def test_a_region_with_no_outline_or_sheriff(admin, signed_in):
    eoc = admin.post("eocs/set-up/", county="9110")["id"]
    [agency] = admin.post(f"eocs/{eoc}/add-usual-agencies/", kinds=["sheriff"])["agencies"]
    assert admin.get(f"agencies/{agency}/")["name"] == "Capitol Planning Region Police"
    [region] = admin.get(f"eocs/{eoc}/")["jurisdictions"]
    assert "GeometryCollection" in signed_in("admin").get(f"/forms/draw-boundary/{region}/").text


def test_another_place_takes_its_zone_from_its_boundary(admin):
    assert admin.refused("eocs/set-up/", name="Québec") == "required"
    eoc = admin.post("eocs/set-up/", name="Québec", boundary=box(-71.4, 46.7, -71.1, 46.9))
    assert place_of(admin, eoc)["time_zone"] == "America/Toronto"
    assert admin.post("eocs/set-up/", name="quebec")["id"] == eoc["id"]


def test_a_city_is_placed_in_its_county_and_drawn_against_it(admin, signed_in):
    city = place_of(admin, admin.post("eocs/set-up/", name="Austin", county=TRAVIS))
    assert city["time_zone"] == "America/Chicago"
    assert admin.get(f"jurisdictions/{city['parent']}/")["code"] == TRAVIS
    assert "-97.7" in signed_in("admin").get(f"/forms/draw-boundary/{city['id']}/").text
    assert place_of(admin, admin.post("eocs/set-up/", name="Austin", county="27099")) != city


@pytest.mark.parametrize(
    "body",
    [
        {},
        {"county": "99999"},
        {"county": "02261"},
        {"county": TRAVIS, "time_zone": "Central"},
        {"county": TRAVIS, "boundary": {}},
        {"name": "Austin", "boundary": "here"},
    ],
)
def test_a_bad_place_adds_nothing(admin, body):
    before = read_cursor()
    assert admin.send("POST", "eocs/set-up/", body).status_code == 400
    assert read_cursor() == before


def test_only_an_administrator_sets_up_or_sees_the_links(cast, eoc):
    member, center = cast.outsider, eoc.split("/")[1]
    cast.admin.post("eoc-members/", eoc=center, person=member.person, role="manager")
    assert member.refused("eocs/set-up/", county=TRAVIS) == "forbidden"
    assert member.refused(f"{eoc}add-usual-agencies/") == "forbidden"
    assert member.refused(f"{eoc}invite-colleagues/", colleagues="Ana Ruiz") == "forbidden"
    assert member.send("GET", f"{eoc}invitations/").status_code == 403


ANA, BO = ("Ana Ruiz", "ana@example.org"), ("Bo Lee", "bo@example.org")
WITH_ROLES = [(*ANA, "EM", "pio"), (*BO, "FIRE", "liaison_officer")]
WITHOUT_ROLES = [(*ANA, "EM", "eoc_staff"), (*BO, "EM", "eoc_staff")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ana Ruiz\tana@example.org\tPIO\t\nBo Lee\tbo@example.org\tLiaison\tFire", WITH_ROLES),
        (
            "Last name\tFirst name\tNotes\tE-mail\tDept\tRole\r\n"
            "Ruiz\tAna\tOn leave\tana@example.org\t\tPublic Information Officer\r\n\t\t\r\n"
            "Lee\tBo\t\tbo@example.org\tFire Department\tLNO",
            WITH_ROLES,
        ),
        (
            'Name,Email,Role\n"Ruiz, Ana",ana@example.org,PIO\nBo Lee,bo@example.org,Fire liaison',
            WITH_ROLES,
        ),
        (
            "1. Ana Ruiz - PIO - ana@example.org.\n2. Bo Lee fire liaison bo@example.org 555-0100",
            WITH_ROLES,
        ),
        ("Ana Ruiz <ana@example.org> (PIO), Bo Lee <bo@example.org> (Fire liaison)", WITH_ROLES),
        ("Ana Ruiz, ana@example.org, pio; Bo Lee, bo@example.org, liaison, fire", WITH_ROLES),
        ('To: "Ruiz, Ana" <ana@example.org>, Bo Lee\n <bo@example.org>,', WITHOUT_ROLES),
        ("Ruiz, Ana <ana@example.org>; Lee, Bo <bo@example.org>", WITHOUT_ROLES),
        ("Ana,Ruiz,ana@example.org,ana@home.example\nLee, Bo\tbo@example.org", WITHOUT_ROLES),
        (
            "ana.ruiz@example.org bo_lee@example.org",
            [
                ("Ana Ruiz", "ana.ruiz@example.org", "EM", "eoc_staff"),
                ("Bo Lee", "bo_lee@example.org", "EM", "eoc_staff"),
            ],
        ),
        (
            "José O'Neil, Jr., Sheriff's Office, dispatcher\nTravis Poe, County administrator",
            [("José O'Neil, Jr.", "", "LAW", "dispatcher"), ("Travis Poe", "", "EM", "eoc_staff")],
        ),
        (
            "Ana Ruiz, Birch Fire, executive\nBo Lee, Fire chief\nCy Poe, Executive assistant",
            [
                ("Ana Ruiz", "", "BIRCH", "executive"),
                ("Bo Lee", "", "FIRE", "eoc_staff"),
                ("Cy Poe", "", "EM", "eoc_staff"),
            ],
        ),
    ],
)
def test_a_list_is_read_as_people_paste_it(admin, eoc, text, expected):
    assert invited(admin, eoc, text) == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Bo Lee, bo@example", "“bo@example” is not an email address"),
        ("PIO, Fire", "There is no name"),
        ("Bo Lee, ana@example.org", "the same email address"),
        ("Bo " + "e" * 200, "at most 200"),
    ],
)
def test_a_bad_line_is_named_and_nobody_is_invited(admin, eoc, line, cause):
    before, text = read_cursor(), f"Ana Ruiz, ana@example.org\n\n{line}"
    problem = admin.send("POST", f"{eoc}invite-colleagues/", {"colleagues": text}).json()
    assert problem["detail"].startswith("Line 3: ")
    assert cause in problem["detail"]
    assert read_cursor() == before


def test_a_link_gives_the_role_that_was_listed_last(admin, eoc, client):
    invited(admin, eoc, "Ana Ruiz", role="eoc_manager")
    [first] = admin.all(f"{eoc}invitations/")
    assert invited(admin, eoc, "Ana Ruiz, ana@example.org, PIO") == [(*ANA, "EM", "pio")]
    [second] = admin.all(f"{eoc}invitations/")
    assert client.get(f"/join/{first['secret']}/").status_code == 404
    passwords = dict.fromkeys(["password", "password_again"], "a long enough phrase")
    client.post(f"/join/{second['secret']}/", {"username": "ana", **passwords})
    held = admin.all(f"eoc-members/?person={second['person']}")
    assert [each["role"] for each in held if not each["ended_at"]] == ["pio"]
    assert invited(admin, eoc, "Ana Ruiz, ana@example.org, PIO") == []


def test_an_ordinary_invitation_is_never_shown_again(cast, admin, eoc):
    admin.post("invitations/", agency=cast.agency, name="Ana Ruiz")
    assert admin.all(f"{eoc}invitations/") == []


def test_the_wrong_county_can_be_struck(admin):
    wrong = admin.post("eocs/set-up/", county="41067")["id"]
    admin.post(f"eocs/{wrong}/strike/", reason="The wrong state")
    assert admin.all("jics/") == []
