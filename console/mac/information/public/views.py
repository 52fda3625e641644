"""The public site: published releases, with no sign-in and no JavaScript."""

from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.cache import get_conditional_response
from django.views.decorators.http import require_safe

from console.mac.information.public.caching import PublicRequest, public
from console.mac.information.public.notices import Notice, public_releases
from console.mac.information.public.translations import WORDS, site_language
from core.api.downloads import download
from core.api.encoding import encode
from core.printing import breakable, print_pdf
from incidents.base.attachments.api import download_attachment
from incidents.base.attachments.models import Attachment
from mac.information.alerts.models import MessageType, current_alert_messages
from mac.information.releases.languages import LANGUAGES
from mac.information.releases.models import Release, public_root
from mac.information.releases.public import public_attachments, public_data
from mac.information.releases.published import as_published, report_edit
from mac.information.releases.queries import LATEST_NEWS, made_public

# Pages are kept small so that they load on a weak signal.
PAGE_SIZE = 15
TEMPLATE = Path(__file__).with_name("release.typ")


@public
def index(asked: PublicRequest, exercise: bool) -> HttpResponse:
    releases, has_more = _page_of(asked, exercise)
    notices = [Notice(each, asked.languages) for each in releases]
    return _as_page(asked, exercise, notices, older=has_more and asked.page + 1)


@public
def release(asked: PublicRequest, exercise: bool, id: UUID) -> HttpResponse:
    return _as_page(asked, exercise, [_get_notice(asked, exercise, id)], is_alone=True)


@public
def as_json(asked: PublicRequest, exercise: bool) -> HttpResponse:
    releases, has_more = _page_of(asked, exercise)
    following = f"{asked.origin}{public_root(exercise)}releases.json?page={asked.page + 1}"
    results = [public_data(each, asked.origin) for each in releases]
    body = {"results": results, "next": following if has_more else None}
    return HttpResponse(encode(body), content_type="application/json")


@public
def as_pdf(asked: PublicRequest, exercise: bool, id: UUID) -> HttpResponse:
    """A PDF for a bulletin board, with one page in each of the release's languages."""
    notice = _get_notice(asked, exercise, id)
    if not notice.texts:
        return HttpResponseRedirect(notice.path)

    def sheet(localized: Notice) -> dict[str, Any]:
        assert localized.text
        words, corrects = localized.words, localized.corrects
        area = localized.alert and f"{words['area']}: {localized.alert['area_description']}"
        notes = [
            corrects and f"{words['corrects']} {corrects.published}",
            area,
            localized.alert_expiration_text,
        ]
        return {
            "banner": words["exercise"] if exercise else "",
            "heading": " · ".join(
                filter(None, [localized.kind_name, localized.issuer, localized.published])
            ),
            "title": localized.text.title,
            "body": localized.text.body,
            "is_right_to_left": localized.text.direction == "rtl",
            "notes": list(filter(None, notes)),
        }

    sheets = [sheet(replace(notice, languages=(each.language,))) for each in notice.texts]
    data = {"sheets": breakable(sheets), "map": notice.map, "address": asked.origin + notice.path}
    content = print_pdf(TEMPLATE.read_bytes(), data, {}, notice.published_at)
    return download(content, "release.pdf", "application/pdf", inline=True)


@require_safe
def attachment(
    request: HttpRequest, exercise: bool, id: UUID, attachment_id: UUID
) -> HttpResponseBase:
    """Attachments skip the site's cache, which a few photos would fill."""
    release = _get_release(made_public(exercise=exercise), id)
    if request.path not in {each["url"] for each in public_attachments(release, "")}:
        raise Http404
    attached = get_object_or_404(Attachment, id=attachment_id, struck_at=None)
    etag = f'"{attached.file_id}"'
    response = get_conditional_response(request, etag) or _download(release, attached)
    response["ETag"], response["Cache-Control"] = etag, "public, no-cache"
    return response


def _download(release: Release, attached: Attachment) -> HttpResponse:
    response = download_attachment(attached)
    approved = {each["id"]: each["sha256"] for each in release.attachments}
    if sha256(response.content).hexdigest() != approved[str(attached.id)]:
        report_edit(attached)
        raise Http404
    return response


def _get_release(releases: QuerySet[Release], id: UUID) -> Release:
    if found := as_published(releases.filter(id=id)):
        return found[0]
    raise Http404


def _get_notice(asked: PublicRequest, exercise: bool, id: UUID) -> Notice:
    return Notice(_get_release(public_releases(exercise), id), asked.languages)


def _page_of(asked: PublicRequest, exercise: bool) -> tuple[list[Release], bool]:
    """Alerts in effect come first, then the latest changes, so that retractions are seen."""
    in_force = current_alert_messages(exercise=exercise).exclude(message_type=MessageType.CANCEL)
    is_urgent = Exists(in_force.filter(release=OuterRef("id"), expires_at__gt=timezone.now()))
    ordered = public_releases(exercise).order_by(is_urgent.desc(), *LATEST_NEWS)
    start = (asked.page - 1) * PAGE_SIZE
    releases = list(ordered[start : start + PAGE_SIZE + 1])
    if asked.page > 1 and not releases:
        raise Http404
    return as_published(releases[:PAGE_SIZE]), len(releases) > PAGE_SIZE


def _as_page(
    asked: PublicRequest, exercise: bool, notices: list[Notice], **more: object
) -> HttpResponse:
    own = site_language(asked.languages)
    offered = {text.language for each in notices for text in each.texts} | {"en", own}
    context = {
        "exercise": exercise,
        "root": public_root(exercise),
        "language": next(each for each in asked.languages if each in offered),
        "site_language": own,
        "words": WORDS[own],
        "languages": {tag: name for tag, name in LANGUAGES.items() if tag in offered},
        "notices": notices,
        **more,
    }
    return HttpResponse(render_to_string("public/releases.html", context))
