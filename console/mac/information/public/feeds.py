"""The Atom feeds, and the CAP documents that the alert feed links to."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from console.mac.information.public.caching import PublicRequest, public
from console.mac.information.public.layout import site_details
from console.mac.information.public.linking import linked
from console.mac.information.public.notices import Notice, public_releases
from console.mac.information.public.translations import WORDS, site_language
from core.markup import ATOM, Writer, as_document
from mac.information.alerts.models import AlertMessage, current_alert_messages
from mac.information.alerts.proofs import intact_messages
from mac.information.releases.models import public_root
from mac.information.releases.published import as_published
from mac.information.site.spotting import in_order

CAP = "application/cap+xml"
MAX_ENTRIES = 50
LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
# A feed must say when it changed, even if it never has.
NEVER = datetime(2000, 1, 1, tzinfo=UTC)


@public
def releases(asked: PublicRequest, exercise: bool) -> HttpResponse:
    xml = Writer(ATOM)

    def entry(notice: Notice) -> Any:
        """An entry keeps its ID, so that feed readers replace corrected or retracted text."""
        words, text, corrects = notice.words, notice.text, notice.corrects
        if text:
            title = in_order(text.title)
            body = "\n\n".join(filter(None, [notice.correction_note, text.body]))
        else:
            heading, note, _ = notice.ending
            title, body = "EXERCISE: " * exercise + heading, f"{note} {notice.published}."
        related = notice.correction or corrects
        return xml(
            "entry",
            xml("id", f"urn:uuid:{notice.id}"),
            xml("title", title),
            xml("published", notice.published_at.isoformat()),
            xml("updated", notice.changed_at.isoformat()),
            xml("author", xml("name", notice.issuer or words["site"])),
            xml("link", href=asked.origin + notice.path, rel="alternate", type="text/html"),
            xml("link", href=asked.origin + related.path, rel="related") if related else None,
            xml("content", linked(body).replace("\n", "<br>"), type="html"),
            **({LANGUAGE: text.language} if text else {}),
        )

    latest = as_published(public_releases(exercise)[:MAX_ENTRIES])
    notices = [Notice(each, asked.languages) for each in latest]
    updated = max((each.changed_at for each in notices), default=NEVER)
    names = [site_details()["name"], WORDS[site_language(asked.languages)]["site"]]
    title = ": ".join(filter(None, names))
    return _feed(xml, asked, exercise, "releases.atom", title, updated, map(entry, notices))


@public
def alerts(asked: PublicRequest, exercise: bool) -> HttpResponse:
    xml, mark = Writer(ATOM), "EXERCISE: " if exercise else ""

    def entry(message: AlertMessage) -> Any:
        return xml(
            "entry",
            xml("id", f"urn:uuid:{message.id}"),
            xml("title", mark + message.headline),
            xml("updated", message.sent_at.isoformat()),
            xml("category", term=message.message_type),
            xml("link", href=asked.origin + message.public_path, rel="alternate", type=CAP),
        )

    offered = current_alert_messages(exercise=exercise)
    last = offered.first()
    unexpired = map(entry, intact_messages(offered.filter(expires_at__gt=timezone.now())))
    return _feed(
        xml,
        asked,
        exercise,
        "alerts.atom",
        "CAP alerts",
        last.sent_at if last else NEVER,
        unexpired,
    )


@public
def cap_document(asked: PublicRequest, exercise: bool, id: UUID) -> HttpResponse:
    message = get_object_or_404(AlertMessage, id=id, is_exercise=exercise)
    if not current_alert_messages(exercise=exercise).filter(id=id).exists():
        gone = "This alert has been updated or canceled. See the feed for current alerts."
        return HttpResponse(gone, status=410, content_type="text/plain")
    if not intact_messages([message]):
        raise Http404
    return HttpResponse(message.document, content_type=f"{CAP}; charset=utf-8")


def _feed(
    xml: Writer,
    asked: PublicRequest,
    exercise: bool,
    name: str,
    title: str,
    updated: datetime,
    entries: Iterable[Any],
) -> HttpResponse:
    site = asked.origin + public_root(exercise)
    root = xml(
        "feed",
        xml("id", site + name),
        xml("title", f"EXERCISE: {title}" if exercise else title),
        xml("updated", updated.isoformat()),
        xml("author", xml("name", "MACS")),
        xml("link", href=site + name, rel="self"),
        xml("link", href=site, rel="alternate", type="text/html"),
        *entries,
    )
    return HttpResponse(as_document(root), content_type="application/atom+xml; charset=utf-8")
