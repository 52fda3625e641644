from hashlib import sha256
from io import BytesIO
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.printing import PrintingError, check_picture
from core.problems import Invalid, TooLarge
from incidents import roles
from incidents.attachments.models import Attachment, StoredFile
from incidents.register.models import Incident

MOST_BYTES, MOST_PAGES = 7 * 1024 * 1024, 50
SIGNATURES = {b"%PDF-": "application/pdf", b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def store(content: bytes) -> StoredFile:
    digest = sha256(content).hexdigest()
    return StoredFile.objects.get_or_create(sha256=digest, defaults={"content": content})[0]


@action
def attach(*, actor: Actor, incident: Incident, content: bytes, **details: Any) -> Attachment:
    """Attach a PDF, a PNG or a JPEG to an incident."""
    actor.authorize(roles.LOG, incident)
    if len(content) > MOST_BYTES:
        raise TooLarge(f"A file may have at most {MOST_BYTES:,} bytes.", field="content")
    media_type = next((each for start, each in SIGNATURES.items() if content.startswith(start)), "")
    if not media_type:
        raise Invalid("This is not a PDF, a PNG or a JPEG.", field="content")
    attachment = Attachment(incident=incident, media_type=media_type, size=len(content), **details)
    attachment.pages = _pages_of(content, attachment.extension)
    attachment.file = store(content)
    return writing.save(actor, attachment, "created", f"Attached: {attachment}")


def _pages_of(content: bytes, extension: str) -> int:
    """A file that cannot be printed is refused now, and not when a plan is."""
    from pypdf import PdfReader
    from pypdf.errors import PyPdfError

    try:
        check_picture(content, extension)
        pages = len(PdfReader(BytesIO(content)).pages) if extension == "pdf" else 1
    except (PrintingError, PyPdfError, ValueError):
        raise Invalid("This file is damaged, or locked with a password.", field="content") from None
    if pages > MOST_PAGES:
        raise TooLarge(f"A document may have at most {MOST_PAGES} pages.", field="content")
    return pages
