import pytest

from core.tables.columns import Headings
from core.tables.errors import TableError

ALIASES = {"name": ["title"], "code": ["unit id", "id"]}


@pytest.mark.parametrize("heading", ["UnitId", "UNIT_ID", "unit - id"])
def test_case_and_spacing_do_not_matter(heading):
    assert Headings(ALIASES).match([heading]).columns == {"code": heading}


def test_the_best_alias_wins_and_the_rest_are_listed():
    match = Headings(ALIASES).match(["ID", "Title", "Unit ID", "Name"])
    assert match.columns == {"name": "Name", "code": "Unit ID"}
    assert match.unused == ["ID", "Title"]


def test_an_override_takes_its_column_from_any_other_field():
    match = Headings(ALIASES, {"code": "name"}).match(["Name", "Title", "Code"])
    assert match.columns == {"code": "Name", "name": "Title"}


def test_an_empty_override_leaves_the_field_out():
    assert Headings(ALIASES, {"code": ""}).match(["Code"]).unused == ["Code"]


def test_a_wrong_override_lists_the_choices():
    with pytest.raises(TableError, match="are: Title, ID"):
        Headings(ALIASES, {"name": "Label"}).match(["Title", "ID"])
