"""Whether an alert meets the IPAWS profile, and if it is for phones, the wireless rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mac.alerts import terms
from mac.alerts.areas import USUAL_POINTS, rings_of
from mac.releases.models import Release


@dataclass(frozen=True)
class Flaw:
    code: str
    message: str
    # False for a warning.
    blocks: bool = True


def flaws_in_alert(release: Release) -> Iterator[Flaw]:
    alert = release.alert
    if alert is None:
        return
    if not release.is_public:
        yield Flaw("not_public", "Talking points cannot be an alert.")
    is_wireless = bool(alert["wireless_handling"])
    if not alert["counties"]:
        message = "Its area is in no county that has a FIPS code, which the IPAWS profile needs."
        yield Flaw("no_county", message, blocks=is_wireless)
    if is_wireless:
        yield from _in_its_terms(alert)
        yield from _in_its_words(release)


def _in_its_terms(alert: dict[str, Any]) -> Iterator[Flaw]:
    # 47 CFR 10.400 allows the first two of each.
    scales = {
        "urgency": terms.URGENCIES,
        "severity": terms.SEVERITIES,
        "certainty": terms.CERTAINTIES,
    }
    for name, scale in (
        scales.items() if alert["wireless_handling"] == terms.IMMINENT_THREAT else ()
    ):
        if alert[name] not in scale[:2]:
            yield Flaw("not_imminent", f"An imminent threat's {name} is {scale[0]} or {scale[1]}.")
    is_drawn = alert["geometry"] and not alert["circle"]
    if is_drawn and (points := sum(map(len, rings_of(alert["geometry"])))) > USUAL_POINTS:
        message = f"Its area has {points} points. Carriers may refuse more than {USUAL_POINTS}."
        yield Flaw("many_points", message, blocks=False)


def _in_its_words(release: Release) -> Iterator[Flaw]:
    english, spanish = map(release.text_in, terms.WIRELESS_LANGUAGES)
    if not (english and english.wireless_text):
        yield Flaw("no_wireless_text", "A wireless alert needs a short text in English.")
    if not (spanish and spanish.wireless_text):
        yield Flaw("no_spanish", "It has no short text in Spanish.", blocks=False)
    for text in filter(None, [english, spanish]):
        for name, most in terms.LENGTHS.items():
            # A template's length is known only once it is filled.
            if (length := len(getattr(text, name))) > most:
                message = f"A text for phones in {text.language_name} has {length} characters"
                yield Flaw(
                    "too_long", f"{message}, and at most {most} fit.", not release.is_template
                )
