from datetime import UTC, datetime

import pytest
from lxml import html

from console.mac.information.public.linking import linked, opening
from console.mac.information.public.translations import WORDS, clock_text


@pytest.mark.parametrize(
    ("text", "targets"),
    [
        ("Call (530) 555-0142 or 1-800-555-0199.", ["tel:5305550142", "tel:18005550199"]),
        (
            "530.555.0142, +52 55 5555 0142, 555-0142",
            ["tel:5305550142", "tel:+525555550142", "tel:5550142"],
        ),
        ("Call 211. Llame al 911. Dial 3-1-1", ["tel:211", "tel:911", "tel:311"]),
        ("请拨打530-555-0142或访问example.gov了解", ["tel:5305550142", "https://example.gov"]),
        ("اتصل على ٥٣٠-٥٥٥-٠١٤٢", ["tel:5305550142"]),  # noqa: RUF001
        ("911 Main St, 211 Elm St, 500-1000 homes, 1,911 acres, 95014-1234, 2026-12-21", []),
        ("(See https://a.example/x?y=1&z=2).", ["https://a.example/x?y=1&z=2"]),
        (
            "www.alder.example or pio@alder.gov.",
            ["https://www.alder.example", "mailto:pio@alder.gov"],
        ),
        ('http://a.example/"onclick="x <a href=x>', ["http://a.example/"]),
        (
            "javascript:alert(1) data:text/html,x https://alder.gov:x@evil.example",
            ["mailto:x@evil.example"],
        ),
        ("It is gone.Use Mill Rd. at 5 p.m.", []),
    ],
)
def test_only_what_is_safe_is_linked_and_no_word_is_lost(text, targets):
    shown = html.fromstring(f"<p>{linked(text)}</p>")
    assert [dict(each.attrib) for each in shown] == [{"href": e, "dir": "ltr"} for e in targets]
    assert shown.text_content() == text


def test_other_numbers_keep_their_order_in_right_to_left_text():
    assert linked("المناطق 10-12") == 'المناطق <bdi dir="ltr">10-12</bdi>'


def test_a_shortened_text_never_ends_in_part_of_a_number():
    assert opening("Please call 530-555-0142 now", 20) == "Please call …"
    assert opening("立即撤离该地区", 10) == "立即撤…"


def test_every_word_is_in_every_language():
    assert WORDS["es"].keys() == WORDS["en"].keys()
    assert [key for key, words in WORDS["es"].items() if words == WORDS["en"][key]] == []


def test_times_are_written_as_residents_read_them(time_machine):
    time_machine.move_to(night := datetime(2026, 12, 21, 6, 55, tzinfo=UTC))
    assert clock_text("en", night, "America/Chicago") == "Dec 21, 12:55 am CST"
    assert clock_text("es", night, "America/Chicago") == "21 de diciembre, 12:55 a. m. CST"
    noon = datetime(2025, 7, 4, 17, 5, tzinfo=UTC)
    assert clock_text("en", noon, "America/Chicago") == "Jul 4, 2025, 12:05 pm CDT"
