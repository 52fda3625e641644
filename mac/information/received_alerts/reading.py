"""Reads CAP 1.1 and 1.2 alerts, alone or in an Atom feed.

Real alerts often violate the schema, so they are not validated against it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

import orjson

from core.geometry import GeoJSON, as_shape, read_area
from core.markup import ATOM, as_document, read_xml
from core.problems import Invalid
from mac.information.alerts.areas import circle_of
from mac.information.received_alerts.models import DEFAULT_LIFETIME

MAX_BYTES, MAX_ENTRIES, MAX_SHAPES = 5 * 2**20, 2000, 2000
# The limit for any one field. The stored original keeps the full text.
MAX_CHARACTERS = 20_000
ALERT_TAGS = [f"{{urn:oasis:names:tc:emergency:cap:{each}}}alert" for each in ("1.1", "1.2")]
CAP_TYPES = {"application/cap+xml", "application/common-alerting-protocol+xml"}
STATUSES = ["Actual", "Exercise", "System", "Test", "Draft"]
MESSAGE_TYPES = ["Alert", "Update", "Cancel", "Ack", "Error"]


@dataclass
class ParsedAlert:
    values: dict[str, Any]
    references: list[str] = field(default_factory=list)
    # Five-digit FIPS codes of counties, and two-digit ones of whole states.
    codes: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
    original: bytes = b""


@dataclass(frozen=True)
class Entry:
    """A whole document, or one entry of a feed."""

    element: Any
    original: bytes
    number: int | None = None

    @property
    def mark(self) -> str:
        return _digest(*(_text(self.element, name) for name in ("id", "updated")))

    @property
    def link(self) -> str:
        """The URL of the full alert, or an empty string if the entry contains the alert."""
        links = self.element.iterfind(f"{{{ATOM}}}link") if self._alert is None else ()
        return next((each.get("href", "") for each in links if each.get("type") in CAP_TYPES), "")

    def read(self) -> ParsedAlert | None:
        """Return None for an entry that has no CAP content."""
        if self._alert is None and not _text(self.element, "event"):
            return None
        reading = _read_summary(self.element) if self._alert is None else _read_alert(self._alert)
        return replace(reading, original=self.original)

    @property
    def _alert(self) -> Any:
        return next(self.element.iter(*ALERT_TAGS), None)


def entries_in(content: bytes) -> list[Entry]:
    if len(content) > MAX_BYTES:
        raise Invalid(f"An alert file can have at most {MAX_BYTES:,} bytes.")
    root = read_xml(content)
    if root.tag in ALERT_TAGS:
        return [Entry(root, content)]
    if root.tag != f"{{{ATOM}}}feed":
        raise Invalid("This is neither a CAP 1.1 or 1.2 alert, nor an Atom feed.")
    entries = root.findall(f"{{{ATOM}}}entry")
    if len(entries) > MAX_ENTRIES:
        raise Invalid(f"A feed can have at most {MAX_ENTRIES:,} entries.")
    # Anyone can download the original, so a feed that contains a private alert is stored one entry
    # at a time.
    is_public = all(map(_is_public, root.iter(*ALERT_TAGS)))
    return [
        Entry(each, content if is_public else as_document(each), number)
        for number, each in enumerate(entries, start=1)
    ]


def key_of(sender: str, identifier: str, sent_at: datetime) -> str:
    """The key uses UTC, because a reference may write the same time in another time zone."""
    return _digest(sender, identifier, sent_at.astimezone(UTC).isoformat("T", "seconds"))


def _is_public(alert: Any) -> bool:
    return _text(alert, "scope").capitalize() in {"Public", ""}


def _read_alert(alert: Any) -> ParsedAlert:
    if not _is_public(alert):
        scope = _text(alert, "scope")
        raise Invalid(
            f"Every account can see alerts, so an alert with {scope} scope is not accepted.",
            field="scope",
        )
    infos = alert.findall("{*}info")
    english = [each for each in infos if (_text(each, "language") or "en").lower().startswith("en")]
    preferred = english or infos[:1] or [alert]
    reading = _read(alert, preferred, _text(alert, "sender"), _text(alert, "identifier"), "sent")
    reading.values |= {
        "sender_name": _text(preferred[0], "senderName"),
        **{name: _text(preferred[0], name) for name in ("headline", "description", "instruction")},
    }
    # Each language repeats the area, and one language may have several.
    _read_areas(reading, [area for info in english or infos for area in info.iterfind("{*}area")])
    for each in _text(alert, "references", whole=True).split():
        try:
            sender, identifier, sent = each.split(",")
            reading.references.append(key_of(sender, identifier, _parse_time(sent, "references")))
        except (ValueError, Invalid):
            reading.warnings.append(
                f"The reference “{each[:100]}” is not in the form sender,identifier,sent."
            )
    return reading


def _read_summary(entry: Any) -> ParsedAlert:
    author = entry.find("{*}author")
    author = entry.getparent().find("{*}author") if author is None else author
    sender = "" if author is None else _text(author, "name")
    time = next((name for name in ("sent", "published") if _text(entry, name)), "updated")
    reading = _read(entry, [entry], sender, _text(entry, "id"), time)
    reading.values |= {
        "headline": _text(entry, "title"),
        "description": _text(entry, "summary"),
        "is_summary": True,
    }
    _read_areas(reading, [entry])
    return reading


def _read(holder: Any, infos: list[Any], sender: str, identifier: str, time: str) -> ParsedAlert:
    for name, value in {"sender": sender, "identifier": identifier}.items():
        if not value:
            raise Invalid(f"The alert has no {name}.", field=name)
    sent_at = _parse_time(_text(holder, time), time)
    ends = [_parse_time(text, "expires") for each in infos if (text := _text(each, "expires"))]
    values = {
        "key": key_of(sender, identifier, sent_at),
        "sender": sender,
        "identifier": identifier,
        "sent_at": sent_at,
        "status": _one_of(STATUSES, holder, "status"),
        "message_type": _one_of(MESSAGE_TYPES, holder, "msgType"),
        "expires_at": max(ends, default=sent_at + DEFAULT_LIFETIME),
        **{name: _text(infos[0], name) for name in ("event", "urgency", "severity", "certainty")},
    }
    return ParsedAlert(values)


def _read_areas(reading: ParsedAlert, areas: list[Any]) -> None:
    import shapely

    names = dict.fromkeys(_text(each, "areaDesc") for each in areas)
    reading.values["area_description"] = "; ".join(filter(None, names))[:MAX_CHARACTERS]
    drawn = [
        (kind, each.text)
        for area in areas
        for kind in ("polygon", "circle")
        for each in area.iterfind(f"{{*}}{kind}")
        if (each.text or "").strip()
    ]
    if len(drawn) > MAX_SHAPES:
        raise Invalid(f"An alert can have at most {MAX_SHAPES:,} shapes.", field="area")
    shapes = []
    for kind, text in drawn:
        try:
            shapes.append(_shape(kind, text))
        except (ValueError, Invalid):
            reading.warnings.append(f"A {kind} could not be read and was skipped.")
    if shapes:
        reading.values["geometry"] = orjson.loads(shapely.to_geojson(shapely.union_all(shapes)))
    reading.codes = {code for area in areas for code in _codes(area)}


def _shape(kind: str, text: str) -> Any:
    def point(pair: str) -> list[float]:
        north, east = map(float, pair.split(","))
        if not (abs(north) <= 90 and abs(east) <= 180):
            raise ValueError
        return [east, north]

    if kind == "polygon":
        ring: GeoJSON = {"type": "Polygon", "coordinates": [[point(each) for each in text.split()]]}
        return as_shape(read_area(ring, field="polygon").geometry)
    center, radius = text.split()
    if not 0 <= float(radius) <= 20_000:
        raise ValueError
    east, north = point(center)
    # An earthquake's epicenter is a circle with a radius of zero.
    return circle_of(north, east, max(float(radius), 0.05))


def _codes(area: Any) -> Iterator[str]:
    for geocode in area.iterfind("{*}geocode"):
        # A feed's entry may have several pairs in one geocode, and several codes in one value.
        pairs = zip(geocode.iterfind("{*}valueName"), geocode.iterfind("{*}value"), strict=False)
        for name, value in pairs:
            if (name.text or "").strip().upper() in {"SAME", "FIPS6", "FIPS"}:
                for code in (value.text or "").split():
                    fips = code.zfill(5)[-5:]
                    yield fips[:2] if fips.endswith("000") else fips


def _text(element: Any, name: str, *, whole: bool = False) -> str:
    text = (element.findtext(f"{{*}}{name}") or "").strip()
    return text if whole else text[:MAX_CHARACTERS]


def _one_of(allowed: list[str], element: Any, name: str) -> str:
    if (value := _text(element, name).capitalize()) not in allowed:
        raise Invalid(f"The {name} must be one of {', '.join(allowed)}.", field=name)
    return value


def _parse_time(text: str, name: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo and 1900 <= moment.year <= 2200:
            return moment.astimezone(UTC)
    except ValueError:
        pass
    raise Invalid(f"The {name} time must be in the form 2025-01-07T10:30:00-08:00.", field=name)


def _digest(*parts: str) -> str:
    return sha256(orjson.dumps(parts)).hexdigest()
