"""The page that a call-out's email links to. It does not require signing in."""

import re
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from console.forms.plain import PlainForm
from core.problems import NotFound
from incidents.operations.resources.callouts.actions import answer_by_link
from incidents.operations.resources.callouts.api import MAX_TRAVEL_MINUTES
from incidents.operations.resources.callouts.queries import answer_for_secret

DURATION = re.compile(
    r"(?:(?P<hours>\d{1,3}(?:\.\d{1,2})?) ?(?:h|hrs?|hours?)\.? ?)?"
    r"(?:(?P<minutes>\d{1,5}|\d{1,2},\d{3}) ?(?:m|mins?|minutes?)?\.?)?"
)


class MinutesField(forms.IntegerField):
    """Takes `20`, `20 min` or `1 h 30 min`. The page has no script to read them."""

    widget = forms.TextInput({"autocomplete": "off", "autocapitalize": "none"})
    default_error_messages = {"invalid": "Enter a length of time, such as 45 min or 1 h 30 min."}

    def to_python(self, value: Any) -> int | None:
        text = " ".join((value or "").lower().split())
        if text and (found := DURATION.fullmatch(text)):
            minutes = int((found["minutes"] or "0").replace(",", ""))
            return round(float(found["hours"] or 0) * 60) + minutes
        return super().to_python(text)


class TravelTimeForm(PlainForm):
    minutes = MinutesField(
        label="Minutes until you arrive", min_value=0, max_value=MAX_TRAVEL_MINUTES
    )


# The URL is the only credential. No cookie is involved, so there is no request to forge.
@csrf_exempt
@never_cache
def answer_call_out(request: HttpRequest, secret: str) -> HttpResponse:
    form = TravelTimeForm(request.POST or None)
    try:
        called = answer_for_secret(secret)
        if "cannot_come" in request.POST or form.is_valid():
            is_coming = "cannot_come" not in request.POST
            answer_by_link(
                secret=secret, minutes=form.cleaned_data["minutes"] if is_coming else None
            )
            return redirect(request.path)
    except NotFound as problem:
        return render(request, "dead_link.html", {"problem": problem}, status=404)
    context = {"form": form, "called": called, "is_exercise": called.incident.is_exercise}
    return render(request, "command/answer.html", context)
