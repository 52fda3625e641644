"""Whether an alert meets the IPAWS profile, and if it is for phones, the wireless rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mac.alerts import terms
from mac.alerts.areas import USUAL_POINTS, rings_of
from mac.alerts.cap import on_phones
from mac.releases.facts import blanks_in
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
    implied, response = terms.IMPLIED_RESPONSES, alert["response"]
    if response in implied.values() and response != implied.get(alert["event"], response):
        event, _ = terms.EVENTS[alert["event"]]
        yield Flaw("contrary_response", f"{event} cannot tell people to {response.lower()}.")
    if release.is_template and ("area" in blanks_in(release) or "{{" in alert["area_description"]):
        yield Flaw("area_left_blank", "Its alert's area is fixed, so fill in that area's name.")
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
    is_imminent = alert["wireless_handling"] == terms.IMMINENT_THREAT
    for name, scale in scales.items():
        if is_imminent and alert[name] not in scale[:2]:
            yield Flaw("not_imminent", f"An imminent threat's {name} is {scale[0]} or {scale[1]}.")
    is_drawn = alert["geometry"] and not alert["circle"]
    if is_drawn and (points := sum(map(len, rings_of(alert["geometry"])))) > USUAL_POINTS:
        message = f"Its area has {points} points. Carriers may refuse more than {USUAL_POINTS}."
        yield Flaw("many_points", message, blocks=False)


def _in_its_words(release: Release) -> Iterator[Flaw]:
    texts = {each.language: each for each in on_phones(release)}
    if "en" not in texts:
        yield Flaw("no_wireless_text", "A wireless alert needs a short text in English.")
    if "es" not in texts:
        yield Flaw("no_spanish", "It has no short text in Spanish.", blocks=False)
    counting = " with its exercise mark" if release.is_exercise else ""
    for text in texts.values():
        for name, most in terms.LENGTHS.items():
            if (length := len(getattr(text, name))) > most:
                message = f"A text for phones in {text.language_name} has {length} characters"
                # A template's length is known only once it is filled.
                blocks = not release.is_template
                yield Flaw("too_long", f"{message}{counting}, and at most {most} fit.", blocks)
