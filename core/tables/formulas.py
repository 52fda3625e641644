"""Prevent a spreadsheet from treating text in a CSV file as a formula."""

import re

# Text that already starts with apostrophes gets one more, so that importing restores it exactly.
LOOKS_LIKE_A_FORMULA = re.compile(r"'*(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])")
# Other programs write ="007" to stop a spreadsheet from dropping the zeros.
TEXT_FORMULA = re.compile(r'="(.*)"')


def escape_formula(text: str) -> str:
    return f"'{text}" if LOOKS_LIKE_A_FORMULA.match(text) else text


def unescape_formula(cell: str) -> str:
    if cell.startswith("'") and LOOKS_LIKE_A_FORMULA.match(cell):
        return cell[1:]
    formula = TEXT_FORMULA.fullmatch(cell.strip()) if cell.startswith("=") else None
    return formula[1] if formula else cell
