"""The map's page, and the address lookup."""

from ipaddress import ip_network

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters

from console.mac.information.public.caching import PublicRequest, public, read_request
from console.mac.information.public.layout import render_page
from console.mac.information.public.situation.current import current_situation
from console.mac.information.public.situation.display import SHORT_LIST, Display
from console.mac.information.public.situation.lookup import MAX_LENGTH, Answer, look_up
from console.mac.information.public.translations import WORDS
from core.api.throttling import MinuteCounter
from core.problems import TooMany

_lookups = MinuteCounter()


@public
def map_page(asked: PublicRequest, exercise: bool) -> HttpResponse:
    shown = Display(current_situation(exercise), asked.languages)
    return render_page("public/map.html", asked, exercise, shown=shown, is_large=True)


# An address is posted, so that it is in no URL, log, history or cache. Nothing is changed, so the
# form needs no token, and the site sets no cookie.
@csrf_exempt
@sensitive_post_parameters()
def lookup(request: HttpRequest, exercise: bool) -> HttpResponseBase:
    if request.method != "POST":
        return _blank_form(request, exercise=exercise)
    asked, situation = read_request(request), current_situation(exercise)
    text, wait = request.POST.get("address", "").replace("\0", "")[: MAX_LENGTH + 1], 0
    try:
        _lookups.admit(_sender(request), limit=settings.MAX_LOOKUPS_PER_MINUTE)
    except TooMany:
        answer, wait = Answer("too_many"), 60 - timezone.now().second
    else:
        answer = look_up(situation, text, request.POST.get("choice", ""))
    shown = Display(situation, asked.languages, SHORT_LIST)
    words = WORDS[shown.language]
    response = render_page(
        "public/lookup.html",
        asked,
        exercise,
        shown=shown,
        typed=text,
        answer=answer,
        verdict=words[f"answer_{answer.outcome}"],
        advice=words[f"advice_{answer.covering[0].level if answer.covering else answer.outcome}"],
        covering=shown.rows(answer.covering),
        nearby=shown.rows(answer.nearby),
        unmapped=shown.rows(answer.unmapped),
        checked_at=shown.time(timezone.now()),
    )
    response["Cache-Control"] = "no-store"
    if wait:
        response.status_code, response["Retry-After"] = 429, wait
    return response


@public
def _blank_form(asked: PublicRequest, exercise: bool) -> HttpResponse:
    shown = Display(current_situation(exercise), asked.languages, SHORT_LIST)
    return render_page("public/lookup.html", asked, exercise, shown=shown)


def _sender(request: HttpRequest) -> str:
    """One IPv6 subscriber has a whole network of addresses."""
    address: str = request.META.get("REMOTE_ADDR", "")
    try:
        return str(ip_network((address, 64), strict=False)) if "." not in address else address
    except ValueError:
        return address
