"""Fields take what people type, and say so when they cannot."""

from datetime import datetime, timedelta

from playwright.sync_api import expect

from tests.browser.browsers import PHONE, enter, field, press, row, visit
from tests.browser.test_entering import dialog_of, says

# A field's rules, what is read as which number, and what is refused with which words.
NUMBERS = [
    (
        {"label": "People threatened", "whole": True, "min": 0},
        {" 1,200 ": 1200, "1.2M": 1_200_000, "1.1k": 1100, "40 residents": 40, "0": 0, " ": None},
        {"1,5": "a number", "0,500": "a number", "1 200": "a number", "1.000": "comma"}
        | {"10-20": "a number", "3 dozen": "a number", "$5": "a number", "10%": "a number"}
        | {"1e3": "a number", "2.5": "whole", "-1": "0 or more", "9" * 20: "or less", ".": "a"},
    ),
    ({"label": "Type", "max": 7}, {"Type 3": 3, "3rd": 3}, {"8": "7 or less", "III": "a number"}),
    (
        {"unit": "dollars"},
        {"$5k": 5000, "$ 1,200.50": 1200.5, "-$20": -20, "$-20": -20, "2 million dollars": 2e6},
        {"$": "dollars", "5kk": "dollars", "€5": "dollars", "$50/hr": "dollars", "--5": "dollars"},
    ),
    ({"unit": "hourly_rate"}, {"$85.50/hr": 85.5}, {"$85/day": "per hour", "5 hours": "per hour"}),
    (
        {"unit": "percent", "label": "Percent contained", "max": 100},
        {"10%": 10, "0.5 %": 0.5, "10% contained": 10},
        {"110%": "100 or less", "%": "percentage", "1k": "percentage"},
    ),
    (
        {"unit": "acres"},
        {"1,200 acres": 1200, ".25 ac.": 0.25, "5K acres": 5000},
        {"5 ha": "acres"},
    ),
    ({"unit": "share"}, {"33.333%": 33.333, "1,200 acres": 1200}, {"half": "a share"}),
    ({"unit": "feet"}, {"3,000 ft": 3000}, {"300m": "feet"}),
    ({"unit": "miles"}, {"2 mi": 2}, {"5k": "miles", "5 km": "miles"}),
    ({"unit": "longitude"}, {"118.54° W": -118.54, "-118.54": -118.54}, {"-118 E": "degrees"}),
    (
        {"unit": "minutes", "whole": True},
        {"45": 45, "45m": 45, "1.1 hrs": 66, "1 hr, 30 min.": 90},
        {"1:30": "length of time", "5 min 10 min": "length of time", "30 sec": "length of time"},
    ),
    ({"unit": "hours", "whole": True}, {"12 hrs": 12, "2 days": 48}, {"90 min": "whole"}),
]
TIMES = {"11:45 pm": 2345, " 7P ": 1900, "730 a.m.": 730, "12 am": 0, "12:30pm": 1230, "600": 600}
TIMES |= {"noon": 1200, "Midnight": 2400, "2400": 2400, "0700 hrs": 700, "19:00 pm": 1900}
NOT_TIMES = {"7": "7 am or 7 pm"} | dict.fromkeys(
    ["15", "2 hrs", "2401", "7:60", "7:5", "13 am", "0 pm", "1400Z", "2300-0700", ""], "a time"
)
READ = """async ([module, reader, texts, rules]) => {
  const read = (await import(`/static/console/js/${module}.js`))[reader];
  return texts.map((text) => {
    try { return read(text, rules); } catch (error) { return error.message; }
  });
}"""


def check(page, module, reader, taken, refused, rules=None):
    texts = [*taken, *refused]
    read = dict(zip(texts, page.evaluate(READ, [module, reader, texts, rules]), strict=True))
    assert {text: read[text] for text in taken} == taken
    assert {
        text: read[text] for text, words in refused.items() if words not in str(read[text])
    } == {}


def test_what_people_type_is_read_or_refused(scene):
    page = scene.open(**PHONE)
    for rules, taken, refused in NUMBERS:
        check(page, "numbers", "readNumber", taken, refused, rules)
    times = {text: (clock // 100 * 60 + clock % 100) * 60_000 for text, clock in TIMES.items()}
    check(page, "times", "readTimeOfDay", times, NOT_TIMES)

    dialog = dialog_of(page)
    press(page, "Report the situation")
    enter(dialog, {"Acres": "1.2k acres", "Percent contained": "110%"})
    expect(dialog).to_contain_text("Read as 1,200 acres.")
    expect(dialog.locator("[inputmode]")).to_have_count(0)
    press(dialog, "Report the situation")
    says(field(dialog, "Percent contained"), "100 or less")
    enter(dialog, {"Percent contained": "10%"})
    press(dialog, "Report the situation")
    expect(dialog).to_be_hidden()
    [report] = scene.all("situation-reports")
    assert (report["acres"], report["percent_contained"]) == (1200, 10)

    press(page, "Schedule a period")
    enter(dialog, {"Starts": "11 pm", "Ends": "0700"})
    field(dialog, "Starts: date").press_sequentially("07")
    press(dialog, "Schedule a period")
    says(field(dialog, "Starts"), "date is incomplete")
    enter(dialog, {"Starts: date": "2040-07-01", "Ends: date": "2040-07-01"})
    press(dialog, "Schedule a period")
    says(field(dialog, "Ends"), "before the start")
    enter(dialog, {"Ends: date": ""})
    press(dialog, "Schedule a period")
    expect(row(page, "Period 1")).to_be_visible()
    period = scene.all("operational-periods")[0]
    starts, ends = (datetime.fromisoformat(period[name]) for name in ["starts_at", "ends_at"])
    assert ends - starts == timedelta(hours=8)


def test_a_list_emptied_by_its_filter_says_so_and_clears_it(scene):
    scene.add("check-ins", name="Engine 5", kind="engine", agency=scene.agency)
    page = scene.open()
    visit(page, f"{scene.address}resources/?only=1")
    expect(page.get_by_text("Only released units are shown")).to_be_visible()
    press(page, "Clear the filter")
    expect(row(page, "Engine 5")).to_be_visible()
