from typing import Any

from django.contrib.auth.signals import user_logged_out
from django.dispatch import receiver
from django.http import HttpRequest

from core.journal.work import unit_of_work


@receiver(user_logged_out)
def close_sockets_on_sign_out(request: HttpRequest, **kwargs: Any) -> None:
    with unit_of_work() as work:
        # Django deletes the session only after this signal. Delete it now, so that it is already
        # gone when the hub rechecks its sockets.
        request.session.delete()
        work.access_changed = True
