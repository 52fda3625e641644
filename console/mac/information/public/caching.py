"""Caching for heavy public traffic.

Each request costs one query, and the body is sent only if it has changed.
"""

import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import wraps
from hashlib import sha256
from typing import Any, ParamSpec, TypeVar, cast

from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import re_accepts_gzip
from django.utils.cache import get_conditional_response, patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from core.journal.models import Counter
from mac.information.releases.actions.publishing import PUBLIC_EDITION
from mac.information.releases.languages import LANGUAGES

# Changes caused only by time passing, such as an alert expiring, appear within this many seconds.
FRESH_SECONDS = 60
LAST_PAGE, MAX_LANGUAGES = 200, 3

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class PublicRequest:
    """Everything that a public response may depend on. It is part of the cache key."""

    origin: str
    # The reader's languages, most preferred first.
    languages: tuple[str, ...]
    page: int


def public(build: Callable[..., HttpResponse]) -> Callable[..., HttpResponseBase]:
    return _cached(build, read_request)


def public_in_any_language(build: Callable[..., HttpResponse]) -> Callable[..., HttpResponseBase]:
    """Cache one response for every reader."""
    return _cached(build, lambda request: replace(read_request(request), languages=("en",), page=1))


def for_this_edition(read: Callable[P, T]) -> Callable[P, T]:
    """Keep a function's result in this process for as long as a page is kept."""
    reading = threading.Lock()

    @wraps(read)
    def kept(*args: P.args, **kwargs: P.kwargs) -> T:
        return _once([read.__qualname__, args, kwargs], reading, lambda: read(*args, **kwargs))

    return kept


def _cached(
    build: Callable[..., HttpResponse], read: Callable[[HttpRequest], PublicRequest]
) -> Callable[..., HttpResponseBase]:
    # Each view has its own lock, so that a slow map or PDF does not hold up the front page.
    building = threading.Lock()

    @require_safe
    @wraps(build)
    def view(request: HttpRequest, **route: Any) -> HttpResponseBase:
        asked = read(request)
        takes_gzip = bool(re_accepts_gzip.search(request.headers.get("Accept-Encoding", "")))
        response = _once(
            [request.path, asked, takes_gzip],
            building,
            lambda: gzip_page(lambda _: _with_headers(build(asked, **route)))(request),
        )
        return get_conditional_response(request, response["ETag"], response=response) or response

    return view


def _once(name: object, lock: AbstractContextManager[bool], make: Callable[[], T]) -> T:
    edition = Counter.read(PUBLIC_EDITION), int(time.time()) // FRESH_SECONDS
    cache, key = caches["public"], sha256(repr([edition, name]).encode()).hexdigest()
    if (kept := cache.get(key)) is None:
        # After a change, one request does the work while the others wait.
        with lock:
            if (kept := cache.get(key)) is None:
                cache.set(key, kept := make(), FRESH_SECONDS)
    return cast(T, kept)


def _with_headers(response: HttpResponse) -> HttpResponse:
    response["ETag"] = f'"{sha256(response.content).hexdigest()[:32]}"'
    # Any cache may store the response but must revalidate it, so a retraction shows immediately.
    response["Cache-Control"] = "public, no-cache"
    response["Access-Control-Allow-Origin"] = "*"
    patch_vary_headers(response, ["Accept-Language"])
    return response


def read_request(request: HttpRequest) -> PublicRequest:
    accepted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    preferences = [request.GET.get("lang"), *(_language_of(tag) for tag, _ in accepted)]
    known = list(dict.fromkeys(each for each in preferences if each in LANGUAGES))
    page = request.GET.get("page", "")[:9]
    return PublicRequest(
        settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/"),
        (*known[:MAX_LANGUAGES], "en"),
        min(max(int(page), 1), LAST_PAGE) if page.isdecimal() else 1,
    )


def _language_of(tag: str) -> str:
    language, *rest = tag.split("-")
    if language != "zh":
        return "tl" if language == "fil" else language
    is_traditional = "hans" not in rest and {"hant", "tw", "hk", "mo"} & set(rest)
    return "zh-Hant" if is_traditional else "zh-Hans"
