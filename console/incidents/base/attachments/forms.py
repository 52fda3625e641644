from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from incidents.base import roles
from incidents.base.attachments.models import Attachment
from incidents.base.incident.models import Incident
from mac.information.releases.access import DRAFT
from mac.information.releases.models import Release

FILE_HELP = "A photo, map or document, up to 7 MB. Plans and releases accept PDF, PNG and JPEG."

Form(
    "attach",
    "Attach a file to {record}",
    calls="attachments",
    about=Incident,
    offered_to=roles.LOG,
    fields=[Field("title"), Field("content", "File", FILE_HELP)],
    button="Attach a file",
)
Form(
    "strike-attachment",
    "Strike {record}",
    calls="attachments/strike",
    about=Attachment,
    offered_to=roles.EDIT,
    intro="The file can no longer be downloaded. Plans already approved with it keep it.",
    fields=[REASON],
    button="Strike",
)
Form(
    "enclose",
    "{label}",
    calls="releases/enclose",
    about=Release,
    offered_to=DRAFT,
    button="Attach to the release",
)
