import pytest

from mac.information.releases.blanks.places import area_in, is_place, unmarked_names
from mac.information.releases.blanks.types import Blank

PLACES = """
St. Mary's High School; Hwy 1 at Mt. Baldy Rd.; Zones 4, 5 and 7; May Street; Cañada del Oro
the school; mill road; zone 4; ZONES 4 AND 5; Zone A; Zone LAC-E123; I-5 northbound; U.S. 101 South
Will Rogers State Beach; Clear Lake; Cape May; All Saints Church; No Name Road; Station No. 5
Our Lady of Guadalupe Church; Millbrook School (123 Main St.); Martin Luther King Jr. Middle School
Zone 4 north of Mill Road; Main Street Baptist Church; Coeur d'Alene; O'Fallon; McKinleyville
Boys & Girls Club; Church of the Nazarene; 100 block of Elm Street; Zonas 4 y 5; Avenue I; Lāhainā
Escuela Secundaria Juárez; Highway 9 to Santa Cruz; Home Depot; Route 15; Mill Fire; Isla Vista
Hay Creek; Fine Arts Center; Dead Horse Point; Red Cross Shelter; Mountain Home; Sunday Canyon Road
"""
STATEMENTS = """
Zone 4 may go home. Only visitors; Zone 4 may go home; Zone 4 May Go Home; ZONE 4 MAY GO HOME
Zone 4 except Mill Road; Zone 4 Except Mill Road; not Zone 4; Not Zone 4; No Mill Road; N0t Zone 4
N\u043et Zone 4; \uff2eot Zone 4; N\u200bot Zone 4; N O T Zone 4; N.O.T. Zone 4; Nót Zone 4
Ex-cept Zone 4; Zone4MayGoHome; Zone 4 Unharmed; Mill Road Washed Away; Zone 4, All Clear
Zone 4 (optional); Zone 4. Larch Hollow; Zone 4!; example.com; Example Dot Com; https://x.org
555-555-0100; Zone 4 tomorrow; Zone 4 at 6 PM; Zone 4 and; {{incident}}; Zona 4 puede regresar
Zona 4 Excepto Norte; 四区可以回家; Zone 4 \u202e; Drive Home; Zone 4 Safe; avoid mill road; ,
Zone 4 Isn't; Zone 4 of Larch Hollow Is Fine; Nowhere; Zone 4 ✅; Zone 4\u0336
Zone 4 G0 H0me; Zone 4 (Safe Area); Zone 4-Unharmed; False Alarm; No Name Road, No Elm Street
"""


def cases(text):
    return [each for line in text.strip().splitlines() for each in line.split("; ")]


def test_real_places_pass():
    assert [each for each in cases(PLACES) if not is_place(each)] == []


def test_only_a_name_that_says_what_kind_of_place_it_is_needs_no_other_proof():
    marked = [*cases(PLACES), "Thousand Oaks", "Lake Tahoe", "Pacific Palisades", "Alder High"]
    assert [each for each in marked if unmarked_names(each)] == []
    for words in ["Jane Doe", "JOHN Q. PUBLIC", "Maria de la Cruz", "Fire Chief Arrested"]:
        assert unmarked_names(f"Zone 4 and {words}") == [words]


def test_statements_do_not():
    others = ["Zone 4\nLarch Hollow", "Larch Hollow, " * 5 + "Elm Flat"]
    assert [each for each in [*cases(STATEMENTS), *others] if is_place(each)] == []


@pytest.mark.parametrize(
    ("placeholder", "value", "language", "written"),
    [
        ("area", "Zones 4, 5 and 7", "es", "Zonas 4, 5 y 7"),
        ("area", "Elm Flat and Otter Flat", "vi", "Elm Flat & Otter Flat"),
        ("area", "north of Mill Road", "es", "al norte de Mill Road"),
        ("area", "north of Mill Road", "vi", None),
        ("area", "east side of Elm Street", "es", None),
        ("route", "I-5 northbound", "es", "I-5 hacia el norte"),
        ("shelter", "the school", "es", "la escuela"),
        ("shelter", "the old school", "es", None),
        ("shelter", "Church of the Nazarene", "es", "Church of the Nazarene"),
        ("time", "6 pm tomorrow", "es", "mañana, 18:00"),
        ("time", "Jan 7 at 12:30 a.m.", "es", "7 de enero, 00:30"),
        ("time", "noon", "fr", "12:00"),
        ("time", "6:00", "es", "6:00"),
        ("time", "Tuesday 1800", "fr", None),
        ("by:time", "2026-01-08T02:00Z", "en", "Jan 7, 2026, 18:00 PST"),
        ("by:time", "2026-01-07T18:00", "es", "2026-01-07 18:00 PST"),
        ("beds:number", "1200.5", "de", "1.200,5"),
        ("beds:number", "1,200", "fr", "1200"),
        ("anything", "0042", "de", "0042"),
        ("hotline", "(555) 555-0100", "es", "(555) 555-0100"),
    ],
)
def test_a_value_is_written_for_the_language(placeholder, value, language, written):
    blank = Blank.parse(placeholder)
    assert blank.type_of(value)
    assert blank.write(value, language, "America/Los_Angeles", translate=True) == written


@pytest.mark.parametrize(
    ("placeholder", "value"),
    [
        ("by:time", "6 pm or never"),
        ("by:time", "25:00"),
        ("by:time", "13 pm"),
        ("by:time", "2026-02-30T10:00"),
        ("by:time", "Mill Road"),
        ("beds:number", "0 or so"),
        ("beds:number", "1,2"),
        ("line:phone", "1-800-GO-HOME"),
        ("anything", "Roads are open."),
    ],
)
def test_a_value_of_another_type_is_not_taken(placeholder, value):
    assert Blank.parse(placeholder).type_of(value) is None


def test_an_area_is_translated_only_if_it_is_a_list_of_places():
    assert area_in("es", "Alder, Birch and 7 more") == "Alder, Birch (+7)"
    assert area_in("es", "Cedar County and Elm City") == "Cedar County y Elm City"
    assert area_in("es", "Homes that face the creek and hills") == (
        "Homes that face the creek and hills"
    )
