"""The self check-in page that a poster links to.

It does not require signing in, and it shows only the incident's name.
"""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from console.forms.plain import PlainForm
from core.problems import NotFound
from incidents.operations.liaison.arrivals.actions import announce_arrival
from incidents.operations.liaison.arrivals.models import link_for_secret


class ArrivalForm(PlainForm):
    name = forms.CharField(label="Your name", max_length=200)
    agency_name = forms.CharField(label="Your agency or organization", max_length=200)
    title = forms.CharField(label="Rank or title", max_length=100, required=False)
    phone = forms.CharField(max_length=60, required=False, widget=forms.TelInput)
    email = forms.EmailField(max_length=254, required=False)
    radio = forms.CharField(label="Radio channel or call sign", max_length=100, required=False)
    has_authority = forms.BooleanField(label="I can make decisions for my agency", required=False)
    constraints = forms.CharField(
        label="What your agency cannot do, or must be consulted on",
        max_length=2000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )


# The URL is the only credential. No cookie is involved, so there is no request to forge.
@csrf_exempt
@never_cache
def arrive(request: HttpRequest, secret: str) -> HttpResponse:
    form = ArrivalForm(request.POST or None)
    try:
        incident = link_for_secret(secret).incident
        if form.is_valid():
            with form.showing_refusals():
                announce_arrival(secret=secret, **form.cleaned_data)
                return redirect(f"{request.path}?received")
    except NotFound as problem:
        return render(request, "dead_link.html", {"problem": problem}, status=404)
    context = {
        "form": form,
        "incident_name": incident.name,
        "is_exercise": incident.is_exercise,
        "is_received": "received" in request.GET,
    }
    return render(request, "liaison/arrive.html", context, status=form.status)
