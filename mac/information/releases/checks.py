"""Finds the problems in a release's current version."""

import re
from collections.abc import Iterator

from core.wording import listed
from mac.information.alerts.checks import Flaw, flaws_in_alert
from mac.information.evacuation.notices.checks import flaws_in_zones
from mac.information.releases.facts import approved_report, blanks_in, conflicts_in, public_words
from mac.information.releases.models import Release, Wording

SOCIAL_POST_LENGTH = 280
# Names and numbers, which are what a correction changes.
PARTICULARS = re.compile(r"\b(?:[A-ZÀ-Þ][^\W\d]{2,}|\d[\d:,-]*\d|\d)\b")


def flaws_in(release: Release) -> list[Flaw]:
    return [
        *_check_text(release),
        *flaws_in_alert(release),
        *flaws_in_zones(release),
        *_check_wireless_is_current(release),
        *_check_closed(release),
        *_check_figures(release),
    ]


def _check_text(release: Release) -> Iterator[Flaw]:
    words = public_words(release)
    if not release.is_template and ("{{" in words or "}}" in words):
        blanks = (
            listed(f"{{{{{each}}}}}" for each in blanks_in(release)) or "an incomplete placeholder"
        )
        yield Flaw("placeholder_unfilled", f"Still to fill in: {blanks}.")
    if release.corrects and release.corrects.is_public != release.is_public:
        yield Flaw("kind_changed", "Talking points and a public release cannot correct each other.")
    for text in release.texts:
        if text.is_outdated:
            message = (
                f"The original has changed since the {text.language_name} translation was saved."
            )
            yield Flaw("translation_outdated", message)
        if release.kind == Release.Kind.SOCIAL_POST and len(text.body) > SOCIAL_POST_LENGTH:
            length = f"{len(text.body)} characters. The limit for a post is {SOCIAL_POST_LENGTH}"
            yield Flaw("too_long", f"The {text.language_name} text has {length}.")


def _check_wireless_is_current(release: Release) -> Iterator[Flaw]:
    """Warn when the text for phones keeps something that an edit took out of the notice."""
    if not release.alert:
        return
    earlier: list[Wording] = [*release.versions.all(), *filter(None, [release.corrects])]
    for text in release.texts:
        before = " ".join(was.body for each in earlier if (was := each.text_in(text.language)))
        now = set(re.findall(r"[\w:,-]*\w", f"{text.title} {text.body}".casefold()))
        removed = {each for each in PARTICULARS.findall(before) if each.casefold() not in now}
        for_phones = PARTICULARS.findall(f"{text.wireless_text} {text.wireless_long_text}")
        if stale := [f"“{each}”" for each in dict.fromkeys(for_phones) if each in removed]:
            message = (
                f"The {text.language_name} text for phones still says {listed(stale)}, "
                "which the notice no longer does."
            )
            yield Flaw("wireless_text_outdated", message, blocks=False)


def _check_closed(release: Release) -> Iterator[Flaw]:
    if release.incident.is_open or release.is_all_clear:
        return
    is_order = release.evacuation or release.kind == Release.Kind.EVACUATION_NOTICE
    if release.alert or (is_order and not release.corrects):
        yield Flaw(
            "incident_closed",
            "The incident is closed, so it cannot order anything new. Change the alert's response "
            "to all clear, remove the alert, or reopen the incident.",
        )


def _check_figures(release: Release) -> Iterator[Flaw]:
    report = approved_report(release.incident)
    for name, words in dict.fromkeys(conflicts_in(release, report)):
        reported = getattr(report, name)
        message = f"The release says “{words}”, but the approved report says {reported:,.10g}."
        yield Flaw("figures_conflict", message, blocks=False)
