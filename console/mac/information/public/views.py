"""The public site: published releases, with no sign-in and no JavaScript."""

from dataclasses import asdict, replace
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response
from django.views.decorators.http import require_safe

from console.mac.information.public.caching import PublicRequest, public, public_in_any_language
from console.mac.information.public.layout import render_page
from console.mac.information.public.notices import Notice, public_releases
from console.mac.information.public.situation.current import (
    LEVELS,
    Situation,
    areas_of,
    current_situation,
    level_of,
)
from console.mac.information.public.situation.display import SHORT_LIST, Display
from console.mac.information.public.situation.maps import SMALL, draw
from core.api.downloads import download
from core.api.encoding import encode
from core.printing import breakable, print_pdf
from incidents.base.attachments.api import download_attachment
from incidents.base.attachments.models import Attachment
from mac.information.releases.models import Release, public_root
from mac.information.releases.public import public_attachments, public_data, public_texts
from mac.information.releases.published import as_published, report_edit
from mac.information.releases.queries import LATEST_NEWS, made_public
from mac.information.site.changes import changes_in
from mac.information.site.models import PublicSite
from mac.information.site.queries import has_alert_in_force, in_effect
from mac.information.site.seals import MEDIA_TYPE
from mac.information.site.spotting import in_order

# Pages are kept small so that they load on a weak signal.
PAGE_SIZE = 15
# The front page's bytes of text: for one notice, and for all of them with their markup.
PINNED_BYTES, UPDATE_BYTES, MARKUP_BYTES = (2500, 12_000), (500, 13_000), 600
TEMPLATE = Path(__file__).with_name("release.typ")


@public
def index(asked: PublicRequest, exercise: bool) -> HttpResponse:
    """The first page starts with every notice in effect, however old, the most urgent first."""
    releases = public_releases(exercise)
    standing = in_effect(releases, exercise=exercise)
    standing.sort(key=lambda each: LEVELS.index(level_of(each)))
    # What replaced a release is listed, and links to it.
    current = releases.exclude(status=Release.Status.CORRECTED)
    others, has_more = _page_of(asked, current.exclude(id__in=[each.id for each in standing]))
    pinned = [Notice(each, asked.languages) for each in standing if asked.page == 1]
    notices = [Notice(each, asked.languages) for each in others]
    return render_page(
        "public/releases.html",
        asked,
        exercise,
        [text for each in [*pinned, *notices] for text in each.texts],
        pinned=_with_lengths(pinned, *PINNED_BYTES),
        notices=_with_lengths(notices, *UPDATE_BYTES),
        shown=asked.page == 1 and Display(current_situation(exercise), asked.languages, SHORT_LIST),
        older=has_more and asked.page + 1,
    )


@public
def release(asked: PublicRequest, exercise: bool, id: UUID) -> HttpResponse:
    found = _get_release(public_releases(exercise), id)
    notice = Notice(found, asked.languages)
    return render_page(
        "public/release.html",
        asked,
        exercise,
        notice.texts,
        notice=notice,
        is_pinned=bool(in_effect(Release.objects.filter(id=id), exercise=exercise)),
        has_map=bool(_own_situation(found).mapped),
    )


@public_in_any_language
def release_map(asked: PublicRequest, exercise: bool, id: UUID) -> HttpResponse:
    return draw(_own_situation(_get_release(public_releases(exercise), id)), SMALL)


@public_in_any_language
def seal(asked: PublicRequest, exercise: bool) -> HttpResponse:
    if not (picture := PublicSite.current().seal):
        raise Http404
    return HttpResponse(bytes(picture.content), content_type=MEDIA_TYPE)


@public
def as_json(asked: PublicRequest, exercise: bool) -> HttpResponse:
    """Alerts in effect come first, then the latest changes, so that retractions are seen."""
    order = [has_alert_in_force(exercise=exercise).desc(), *LATEST_NEWS]
    releases, has_more = _page_of(asked, public_releases(exercise).order_by(*order))
    following = f"{asked.origin}{public_root(exercise)}releases.json?page={asked.page + 1}"
    results = [public_data(each, asked.origin) | {"changes": _changes(each)} for each in releases]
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
        words = localized.words
        area = localized.alert and f"{words['area']}: {localized.alert['area_description']}"
        notes = [
            localized.correction_note,
            area,
            not localized.is_until_lifted and localized.alert_expiration_text,
        ]
        return {
            "banner": words["exercise"] if exercise else "",
            "heading": " · ".join(
                filter(None, [localized.kind_name, localized.issuer, localized.published])
            ),
            "title": in_order(localized.text.title),
            "body": in_order(localized.text.body),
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


def _own_situation(release: Release) -> Situation:
    return Situation(areas_of(release) if public_texts(release) else [], [], [])


def _changes(release: Release) -> dict[str, dict[str, list[str]]] | None:
    if not release.corrects or release.lifts:
        return None
    return {t.language: asdict(changes_in(release, t.language)) for t in public_texts(release)}


def _page_of(asked: PublicRequest, ordered: QuerySet[Release]) -> tuple[list[Release], bool]:
    start = (asked.page - 1) * PAGE_SIZE
    releases = list(ordered[start : start + PAGE_SIZE + 1])
    if asked.page > 1 and not releases:
        raise Http404
    return as_published(releases[:PAGE_SIZE]), len(releases) > PAGE_SIZE


def _with_lengths(notices: list[Notice], each: int, total: int) -> list[tuple[Notice, int]]:
    """Give each notice the bytes of text that it may show. The last may have only a headline."""
    lengths = []
    for notice in notices:
        lengths.append(each if total > 0 else 0)
        texts = [notice.text.body, notice.new_wording] if notice.text else []
        total -= MARKUP_BYTES * (1 + len(notice.attachments))
        total -= sum(min(len(text.encode()), each) for text in texts)
    return list(zip(notices, lengths, strict=True))
