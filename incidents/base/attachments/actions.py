from hashlib import sha256
from io import BytesIO
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.printing import PrintingError, check_picture
from core.problems import Conflict, Invalid, TooLarge
from core.wording import listed
from incidents.base import roles
from incidents.base.attachments.media import EXTENSIONS, PRINTABLE, media_type_of
from incidents.base.attachments.models import Attachment, StoredFile
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident

MAX_BYTES, MAX_PAGES = 7 * 1024 * 1024, 50


def store(content: bytes) -> StoredFile:
    digest = sha256(content).hexdigest()
    return StoredFile.objects.get_or_create(sha256=digest, defaults={"content": content})[0]


@action
def attach(*, actor: Actor, incident: Incident, content: bytes, **details: Any) -> Attachment:
    """Attach a photo, a map or a document to an incident."""
    actor.authorize(roles.LOG, incident)
    if len(content) > MAX_BYTES:
        raise TooLarge(f"A file can be at most {MAX_BYTES:,} bytes.", field="content")
    media_type = media_type_of(content)
    if media_type is None:
        kinds = listed(EXTENSIONS.values(), most=len(EXTENSIONS))
        raise Invalid(
            f"This type of file cannot be attached. Use one of: {kinds}.", field="content"
        )
    attachment = Attachment(incident=incident, media_type=media_type, size=len(content), **details)
    is_printable = media_type in PRINTABLE.values()
    attachment.pages = _count_pages(content, attachment.extension) if is_printable else 0
    attachment.file = store(content)
    return writing.save(actor, attachment, "created", f"Attached: {attachment}")


@action
def strike_attachment(*, actor: Actor, attachment: Attachment, reason: str) -> Attachment:
    """Withdraw a file that was attached by mistake. Plans already approved with it keep it."""
    actor.authorize(roles.EDIT, attachment)
    if attachment.struck_at:
        return attachment
    attachment.struck_at = actor.now()
    return writing.save(actor, attachment, "struck", f"Struck {attachment}: {reason}")


def ensure_usable(attachment: Attachment, incident: Incident) -> None:
    """Check that a plan or a release can use the attachment. It must be printable."""
    ensure_same_incident(attachment, incident, field="attachment")
    if attachment.struck_at:
        raise Conflict(f"{attachment} has been struck.", code="struck", field="attachment")
    if not attachment.pages:
        raise Invalid("Only a PDF, a PNG or a JPEG can be used here.", field="attachment")


def _count_pages(content: bytes, extension: str) -> int:
    """Count the pages, rejecting an unprintable file now rather than when a plan is printed."""
    from pypdf import PdfReader
    from pypdf.errors import PyPdfError

    try:
        check_picture(content, extension)
        pages = len(PdfReader(BytesIO(content)).pages) if extension == "pdf" else 1
    except (PrintingError, PyPdfError, ValueError):
        raise Invalid("This file is damaged or password-protected.", field="content") from None
    if pages > MAX_PAGES:
        raise TooLarge(f"A document can have at most {MAX_PAGES} pages.", field="content")
    return pages
