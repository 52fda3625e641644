"""The public site: published releases, with no sign-in and no script."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from core.times import local_text
from mac.releases.queries import made_public

MOST_RECENT = 50


@require_safe
# Always revalidated, so that a retraction shows at once.
@cache_control(no_cache=True)
def releases(request: HttpRequest, exercise: bool, id: UUID | None = None) -> HttpResponse:
    public = made_public(exercise=exercise)
    shown = [get_object_or_404(public, id=id)] if id else list(public[:MOST_RECENT])
    context = {
        "exercise": exercise,
        "root": "/public/exercise/" if exercise else "/public/",
        "releases": [
            (each, local_text(each.published_at, each.incident.time_zone))
            for each in shown
            if each.published_at
        ],
    }
    return render(request, "public/releases.html", context)
