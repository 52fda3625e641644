import pytest

from core.tables.errors import CellError
from core.tables.numbers import DecimalMark, infer_decimal_mark, read_number


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        (7, 7),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1,234,567", 1234567),
        ("0,125", 0.125),
        (".5", 0.5),
        ("\N{MINUS SIGN}120,25", -120.25),
        ("1.5E+3", 1500),
        ("12 M.", 12),
        ("2km", 2000),
    ],
)
def test_numbers_with_one_meaning(cell, number):
    assert read_number(cell, mark=None, units={"m": 1, "km": 1000}) == number


def test_the_mark_settles_a_number_with_two_meanings():
    assert read_number("1,234", mark=DecimalMark.POINT) == 1234
    assert read_number("1,234", mark=DecimalMark.COMMA) == 1.234


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1,234", "could be 1.234 or 1234. Set the decimal mark"),
        ("12 furlongs", "unit"),
        *((cell, "not a number") for cell in ("many", "1,2,3", "10-20", "NaN", "1e999", ".", True)),
    ],
)
def test_a_refusal_names_its_cause(cell, cause):
    with pytest.raises(CellError, match=cause):
        read_number(cell, mark=None)


@pytest.mark.parametrize(
    ("cells", "delimiter", "mark"),
    [
        (["1.234", "2,5"], "\t", DecimalMark.COMMA),
        (["1.234", "2.5"], ";", DecimalMark.POINT),
        (["1,234"], ",", DecimalMark.POINT),
        (["1,234"], ";", None),
        (["2,5", "2.5"], ",", None),
    ],
)
def test_the_mark_is_learnt_from_the_file(cells, delimiter, mark):
    assert infer_decimal_mark(cells, delimiter) is mark
