"""The one-time link that creates the first administrator."""

from django.utils.crypto import salted_hmac

from core.accounts.models import Account


def first_run_secret() -> str | None:
    """Return the secret part of the link, or None once an administrator exists."""
    if Account.objects.filter(is_admin=True).exists():
        return None
    return salted_hmac("first run", "", algorithm="sha256").hexdigest()[:32]


def first_run_path() -> str | None:
    secret = first_run_secret()
    return f"/setup/{secret}/" if secret else None
