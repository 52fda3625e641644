"""Checks an alert against the IPAWS profile, and a wireless alert against the WEA rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mac.information.alerts import terms
from mac.information.alerts.areas import RECOMMENDED_MAX_POINTS, rings_of
from mac.information.alerts.cap import wireless_texts
from mac.information.releases.facts import blanks_in
from mac.information.releases.models import Release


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
    implied, response = terms.IMPLIED_RESPONSES, alert["response"]
    if response in implied.values() and response != implied.get(alert["event"], response):
        event, _ = terms.EVENTS[alert["event"]]
        yield Flaw("contrary_response", f"{event} cannot tell people to {response.lower()}.")
    if release.is_template and ("area" in blanks_in(release) or "{{" in alert["area_description"]):
        yield Flaw(
            "area_left_blank",
            "The template's alert area is fixed, so fill in the name of that area.",
        )
    is_wireless = bool(alert["wireless_handling"])
    if not alert["counties"]:
        message = (
            "The area is not in any county with a FIPS code, which the IPAWS profile requires."
        )
        yield Flaw("no_county", message, blocks=is_wireless)
    if is_wireless:
        yield from _check_wireless_settings(alert)
        yield from _check_wireless_texts(release)


def _check_wireless_settings(alert: dict[str, Any]) -> Iterator[Flaw]:
    # 47 CFR 10.400 allows only the first two values of each scale.
    scales = {
        "urgency": terms.URGENCIES,
        "severity": terms.SEVERITIES,
        "certainty": terms.CERTAINTIES,
    }
    is_imminent = alert["wireless_handling"] == terms.IMMINENT_THREAT
    for name, scale in scales.items():
        if is_imminent and alert[name] not in scale[:2]:
            yield Flaw(
                "not_imminent", f"An imminent threat's {name} must be {scale[0]} or {scale[1]}."
            )
    is_drawn = alert["geometry"] and not alert["circle"]
    if is_drawn and (points := sum(map(len, rings_of(alert["geometry"])))) > RECOMMENDED_MAX_POINTS:
        message = (
            f"The area has {points} points. Carriers may reject more than {RECOMMENDED_MAX_POINTS}."
        )
        yield Flaw("many_points", message, blocks=False)


def _check_wireless_texts(release: Release) -> Iterator[Flaw]:
    texts = {each.language: each for each in wireless_texts(release)}
    if "en" not in texts:
        yield Flaw("no_wireless_text", "A wireless alert needs a short text in English.")
    if "es" not in texts:
        yield Flaw("no_spanish", "The alert has no short text in Spanish.", blocks=False)
    label_note = " including the exercise label" if release.is_exercise else ""
    for text in texts.values():
        for name, limit in terms.MAX_WIRELESS_LENGTHS.items():
            if (length := len(getattr(text, name))) > limit:
                message = f"A wireless alert text in {text.language_name} has {length} characters"
                # A template's length is not known until its placeholders are filled in.
                blocks = not release.is_template
                yield Flaw("too_long", f"{message}{label_note}. The limit is {limit}.", blocks)
