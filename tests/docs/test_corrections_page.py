from core.corrections.amendable import AMENDABLE, NOT_AMENDABLE
from core.corrections.strike_terms import NOT_STRIKABLE
from tests.services import ROOT


def rows_under(heading):
    page = (ROOT / "docs" / "corrections.md").read_text()
    section = page.partition(f"### {heading}")[2].partition("\n#")[0]
    return [line for line in section.splitlines() if line.startswith("| `")]


def test_the_page_lists_each_kind_that_cannot_be_struck():
    assert rows_under("What cannot be struck") == sorted(
        f"| `{model.subject_kind}` | {why} |" for model, why in NOT_STRIKABLE.items()
    )


def test_the_page_lists_what_can_be_amended_in_each_kind():
    assert rows_under("What can be amended") == sorted(
        f"| `{model.subject_kind}` | "
        f"{', '.join(f'`{name}`' for name in kind.own_fields) or 'No others'} |"
        for model, kind in AMENDABLE.items()
    )
    assert rows_under("What cannot be amended") == sorted(
        f"| `{model.subject_kind}` | {why} |" for model, why in NOT_AMENDABLE.items()
    )
