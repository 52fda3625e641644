"""Writes numbers with each language's separators."""

import re
from collections.abc import Mapping

# Where the comma marks decimals, 1,200 would be read as a little more than one.
_SEPARATORS: dict[str, Mapping[int, int | None]] = {
    **dict.fromkeys(["de", "it", "pt", "vi"], str.maketrans(",.", ".,")),
    **dict.fromkeys(["fr", "ht", "hy", "pl", "ru", "uk"], str.maketrans(".", ",", ",")),
}
_NUMBER = re.compile(r"([1-9][0-9]{0,2}(,[0-9]{3}){1,2}|[0-9]{1,9})(\.[0-9]{1,2})?")


def number_in(language: str, number: float) -> str:
    return f"{number:,.10g}".translate(_SEPARATORS.get(language, {}))


def read_number(text: str) -> float | None:
    return float(text.replace(",", "")) if _NUMBER.fullmatch(text) else None
