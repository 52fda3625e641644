"""The public site: published releases, with no sign-in and no script."""

from pathlib import Path
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string

from console.public.caching import Asked, public
from console.public.notices import Notice, public_releases
from console.public.words import WORDS
from core.api.downloads import download
from core.api.encoding import encode
from core.printing import breakable, print_pdf
from mac.releases.languages import LANGUAGES
from mac.releases.models import public_root

# Few enough for a weak signal.
PAGE_SIZE = 15
TEMPLATE = Path(__file__).with_name("release.typ")


@public
def index(asked: Asked, exercise: bool) -> HttpResponse:
    notices, has_more = _page_of(asked, exercise)
    return _as_page(asked, exercise, notices, older=has_more and asked.page + 1)


@public
def release(asked: Asked, exercise: bool, id: UUID) -> HttpResponse:
    return _as_page(asked, exercise, [_one(asked, exercise, id)], is_alone=True)


@public
def as_json(asked: Asked, exercise: bool) -> HttpResponse:
    def show(notice: Notice) -> dict[str, Any]:
        names = ("id", "status", "kind", "issuer", "published_at", "changed_at")
        return {name: getattr(notice, name) for name in names} | {
            "url": asked.origin + notice.path,
            "is_exercise": exercise,
            "texts": [
                {"language": t.language, "title": t.title, "body": t.body} for t in notice.texts
            ],
            "corrects": notice.corrects and notice.corrects.id,
            "corrected_by": notice.correction and notice.correction.id,
            "alert": notice.alert and notice.alert | {"cap": asked.origin + notice.alert["cap"]},
        }

    notices, has_more = _page_of(asked, exercise)
    following = f"{asked.origin}{public_root(exercise)}releases.json?page={asked.page + 1}"
    body = {"results": list(map(show, notices)), "next": following if has_more else None}
    return HttpResponse(encode(body), content_type="application/json")


@public
def as_pdf(asked: Asked, exercise: bool, id: UUID) -> HttpResponse:
    """A page in each of its languages, for a notice board."""
    notice = _one(asked, exercise, id)
    if not notice.texts:
        return HttpResponseRedirect(notice.path)

    def sheet(said: Notice) -> dict[str, Any]:
        assert said.text
        words, corrects = said.words, said.corrects
        area = said.alert and f"{words['area']}: {said.alert['area_description']}"
        notes = [corrects and f"{words['corrects']} {corrects.published}", area, said.alert_term]
        return {
            "banner": words["exercise"] if exercise else "",
            "heading": " · ".join(filter(None, [said.kind_name, said.issuer, said.published])),
            "title": said.text.title,
            "body": said.text.body,
            "is_right_to_left": said.text.direction == "rtl",
            "notes": list(filter(None, notes)),
        }

    sheets = [
        sheet(_one(Asked(asked.origin, each.language, 1), exercise, id)) for each in notice.texts
    ]
    data = {"sheets": breakable(sheets), "map": notice.map, "address": asked.origin + notice.path}
    content = print_pdf(TEMPLATE.read_bytes(), data, {}, notice.published_at)
    return download(content, "release.pdf", "application/pdf", inline=True)


def _one(asked: Asked, exercise: bool, id: UUID) -> Notice:
    return Notice(get_object_or_404(public_releases(exercise), id=id), asked.language)


def _page_of(asked: Asked, exercise: bool) -> tuple[list[Notice], bool]:
    """What changed last comes first, so that a retraction of an old release is seen."""
    start = (asked.page - 1) * PAGE_SIZE
    releases = list(public_releases(exercise)[start : start + PAGE_SIZE + 1])
    if asked.page > 1 and not releases:
        raise Http404
    has_more = len(releases) > PAGE_SIZE
    return [Notice(each, asked.language) for each in releases[:PAGE_SIZE]], has_more


def _as_page(asked: Asked, exercise: bool, notices: list[Notice], **more: object) -> HttpResponse:
    offered = {text.language for each in notices for text in each.texts} | {"en"}
    own = asked.language if asked.language in WORDS else "en"
    context = {
        "exercise": exercise,
        "root": public_root(exercise),
        "language": asked.language,
        "site_language": own,
        "words": WORDS[own],
        "languages": {tag: name for tag, name in LANGUAGES.items() if tag in offered | {own}},
        "notices": notices,
        **more,
    }
    return HttpResponse(render_to_string("public/releases.html", context))
