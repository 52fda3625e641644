"""The public site's interface text. Other languages get English around the release's text."""

import tomllib
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from django.utils import timezone

from mac.information.releases.models import Text

_TRANSLATIONS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
WORDS: dict[str, dict[str, str]] = _TRANSLATIONS["words"]


def site_language(wishes: tuple[str, ...]) -> str:
    return next((each for each in wishes if each in WORDS), "en")


def text_for(wishes: tuple[str, ...], texts: Sequence[Text]) -> Text | None:
    """Return the text in the reader's most preferred language, or else the original text."""
    written = {each.language: each for each in texts}
    return next((written[each] for each in [*wishes, *written] if each in written), None)


def board_words(language: str, label: str) -> str:
    return str(_TRANSLATIONS["boards"][language].get(label, label))


def clock_text(language: str, moment: datetime, zone: str) -> str:
    """Format a time as residents read it: `Dec 21, 12:55 am CST`, with any other year."""
    style, local = _TRANSLATIONS["times"][language], moment.astimezone(ZoneInfo(zone))
    is_this_year = local.year == timezone.now().astimezone(ZoneInfo(zone)).year
    day = style["day" if is_this_year else "day_and_year"].format(
        month=style["months"].split()[local.month - 1], day=local.day, year=local.year
    )
    half = style["halves"][local.hour // 12]
    return f"{day}, {local.hour % 12 or 12}:{local:%M} {half} {local:%Z}"
