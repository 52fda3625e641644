from core.rules.catalog import all_rules
from tests.services import ROOT


def test_the_table_equals_the_catalog():
    lines = (ROOT / "docs" / "rules.md").read_text().splitlines()

    assert [line for line in lines if line.startswith("| `")] == [
        f"| `{rule.code}` | {rule.kind} | {rule.summary} |" for rule in all_rules()
    ]
