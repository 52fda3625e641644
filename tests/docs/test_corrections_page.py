from core.corrections.strike_terms import NOT_STRIKABLE
from tests.services import ROOT


def test_the_page_lists_each_kind_that_cannot_be_struck():
    page = (ROOT / "docs" / "corrections.md").read_text()
    section = page.partition("### What cannot be struck")[2].partition("\n#")[0]

    assert [line for line in section.splitlines() if line.startswith("| `")] == sorted(
        f"| `{model.subject_kind}` | {why} |" for model, why in NOT_STRIKABLE.items()
    )
