from django.http import HttpRequest, HttpResponseBase

from core.api.errors import problem_response
from core.problems import NotSignedIn
from core.web.middleware import View


def same_account(get_response: View) -> View:
    """Tabs share one cookie. A page left open by one account must not act as another."""

    def check(request: HttpRequest) -> HttpResponseBase:
        expected = request.headers.get("MACS-Account")
        if expected and request.user.is_authenticated and expected != str(request.user.pk):
            return problem_response(
                NotSignedIn("Someone else has signed in on this browser.", code="other_account")
            )
        return get_response(request)

    return check
