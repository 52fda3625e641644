"""Lets a higher layer open one file to someone who cannot see its incident."""

from collections.abc import Callable
from uuid import UUID

from core.access.policy import Viewer, not_found
from incidents.base.attachments.models import Attachment

Sharing = Callable[[Viewer, Attachment], bool]
_sharings: list[Sharing] = []


def shares_attachments(is_shared: Sharing) -> Sharing:
    """Register a function that returns whether a viewer needs to read an attachment."""
    _sharings.append(is_shared)
    return is_shared


def find_to_download(viewer: Viewer, pk: UUID) -> Attachment:
    found = Attachment.objects.filter(id=pk).first()
    if found and (viewer.may_see(found) or any(each(viewer, found) for each in _sharings)):
        return found
    raise not_found(Attachment)
