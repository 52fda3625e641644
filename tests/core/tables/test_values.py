import pytest

from core.tables.errors import CellError
from core.tables.values import read_boolean, read_code, read_text


@pytest.mark.parametrize(
    ("cell", "text"),
    [("Oak\xa0\n Flat\u200b", "Oak Flat"), ("n\u0303", "ñ"), (12.0, "12"), (["a", 1], "a, 1")],
)
def test_text_is_tidied(cell, text):
    assert read_text(cell) == text


@pytest.mark.parametrize("cell", ["00742", "742", 742, 742.0, "742.0", "'00742"])
def test_a_code_gets_its_zeros_back(cell):
    assert read_code(cell, width=5) == "00742"


def test_a_code_with_letters_is_left_alone():
    assert read_code("7E2", width=5) == "7E2"


@pytest.mark.parametrize(("yes", "no"), [("Y", "N"), ("TRUE", "no"), (1.0, 0), (True, False)])
def test_yes_and_no(yes, no):
    assert (read_boolean(yes), read_boolean(no)) == (True, False)


def test_anything_else_is_neither():
    with pytest.raises(CellError, match="“maybe” is neither"):
        read_boolean("maybe")
