"""Writes CAP 1.2 messages."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings

from core.markup import Writer, as_document
from mac.information.alerts import terms
from mac.information.alerts.areas import rings_of
from mac.information.alerts.models import AlertMessage, MessageType
from mac.information.releases.blanks.places import area_in
from mac.information.releases.models import Release, Text

NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"
# A cancellation has no approved text of its own, so it uses only this fixed text.
CANCELLATION_TEXT = {
    "en": "An earlier alert has been canceled.",
    "es": "Se ha cancelado una alerta anterior.",
}
EXERCISE_MARK = {"en": "EXERCISE: ", "es": "SIMULACRO: "}


def cap_time(moment: datetime, zone: str) -> str:
    """CAP forbids `Z`, and writes UTC as -00:00."""
    return moment.astimezone(ZoneInfo(zone)).isoformat("T", "seconds").replace("+00:00", "-00:00")


def with_exercise_label(language: str, words: str, is_exercise: bool) -> str:
    mark = EXERCISE_MARK.get(language, EXERCISE_MARK["en"])
    return mark + words if is_exercise and words else words


def wireless_texts(release: Release) -> list[Text]:
    """Return the release's wireless alert texts, as a phone would display them."""
    is_wireless = release.alert and release.alert["wireless_handling"]
    return [
        replace(
            each,
            wireless_text=with_exercise_label(
                each.language, each.wireless_text, release.is_exercise
            ),
            wireless_long_text=with_exercise_label(
                each.language, each.wireless_long_text, release.is_exercise
            ),
        )
        for each in release.texts
        if is_wireless and each.language in terms.WIRELESS_LANGUAGES and each.wireless_text
    ]


def write_cap(message: AlertMessage, source: Release) -> str:
    """`source` is the release whose alert this announces, updates to, or cancels."""
    xml, alert, zone = Writer(NAMESPACE), source.alert, source.incident.time_zone
    assert alert
    wireless = {each.language: each for each in wireless_texts(source)}
    texts = [wireless.get(each.language, each) for each in source.texts]
    if message.message_type == MessageType.CANCEL:
        texts = [
            Text(language, words, words, with_exercise_label(language, words, message.is_exercise))
            for language, words in CANCELLATION_TEXT.items()
            if language == "en" or source.text_in(language)
        ]
    root = xml(
        "alert",
        xml("identifier", str(message.id)),
        xml("sender", message.sender),
        xml("sent", cap_time(message.sent_at, zone)),
        xml("status", "Exercise" if message.is_exercise else "Actual"),
        xml("msgType", message.message_type),
        xml("scope", "Public"),
        xml.optional("code", "IPAWSv1.0" if alert["counties"] else ""),
        xml.optional("note", "This is an exercise." if message.is_exercise else ""),
        xml.optional("references", " ".join(message.references)),
        *(xml("info", *_info(xml, message, source, alert, text)) for text in texts),
    )
    return as_document(root).decode()


def _info(
    xml: Writer, message: AlertMessage, source: Release, alert: dict[str, Any], text: Text
) -> Iterator[Any]:
    def pair(tag: str, name: str, value: str) -> Any:
        return xml(tag, xml("valueName", name), xml("value", value)) if value else None

    event, category = terms.EVENTS[alert["event"]]
    is_cancel = message.message_type == MessageType.CANCEL
    yield xml("language", terms.WIRELESS_LANGUAGES.get(text.language, text.language))
    yield xml("category", category)
    yield xml("event", terms.SPANISH_EVENTS[alert["event"]] if text.language == "es" else event)
    # A canceled evacuation order must not read as an order to evacuate, or as an all-clear.
    yield xml("responseType", "None" if is_cancel else alert["response"])
    yield from (xml(name, alert[name]) for name in ("urgency", "severity", "certainty"))
    yield pair("eventCode", "SAME", alert["event"])
    yield xml("expires", cap_time(message.expires_at, source.incident.time_zone))
    yield xml.optional("senderName", source.issuer)
    yield xml("headline", with_exercise_label(text.language, text.title, message.is_exercise))
    yield xml("description", with_exercise_label(text.language, text.body, message.is_exercise))
    yield xml.optional("web", settings.PUBLIC_URL and settings.PUBLIC_URL + source.public_path)
    yield pair("parameter", "EAS-ORG", "CIV")
    if (
        alert["wireless_handling"]
        and text.language in terms.WIRELESS_LANGUAGES
        and text.wireless_text
    ):
        yield pair("parameter", "WEAHandling", alert["wireless_handling"])
        yield pair("parameter", "CMAMtext", text.wireless_text)
        yield pair("parameter", "CMAMlongtext", text.wireless_long_text)
    yield xml(
        "area",
        xml("areaDesc", area_in(text.language, alert["area_description"])),
        *_shapes(xml, alert),
        *(pair("geocode", "SAME", each["same"]) for each in alert["counties"]),
    )


def _shapes(xml: Writer, alert: dict[str, Any]) -> Iterator[Any]:
    """CAP puts latitude first, the reverse of GeoJSON."""
    if circle := alert["circle"]:
        yield xml("circle", "{latitude:.4f},{longitude:.4f} {radius_km:.3f}".format(**circle))
    elif alert["geometry"]:
        for ring in rings_of(alert["geometry"]):
            yield xml("polygon", " ".join(f"{north:.4f},{east:.4f}" for east, north in ring))
