from console.forms.catalog import Form, administrators
from console.forms.fields import Field
from core.access.policy import Viewer
from mac.information.releases.access import DRAFT
from mac.information.releases.models import Release
from mac.information.site.models import PublicSite


def saved_settings(viewer: Viewer, record: None) -> dict[str, str]:
    site = PublicSite.current()
    return {"name": site.name, "phone": site.phone}


Form(
    "configure-public-site",
    "Name and phone number on the public site",
    calls="public-sites/configure",
    offered_to=administrators,
    intro="The public sees this as soon as you save.",
    fields=[
        Field("name", help="Leave blank to use the county's or the EOC's name."),
        Field("phone", help="For residents' questions, such as 530-555-0142 or 211."),
    ],
    initial=saved_settings,
    button="Save",
)
Form(
    "set-seal",
    "Seal on the public site",
    calls="public-sites/set-seal",
    offered_to=administrators,
    fields=[Field("content", "Picture", "A PNG, JPEG, WebP or GIF. MACS makes it small.")],
    button="Upload a seal",
)
Form(
    "remove-seal",
    "Remove the seal",
    calls="public-sites/remove-seal",
    offered_to=administrators,
    intro="The public site will show its name without a seal.",
    button="Remove the seal",
)
Form(
    "lift-notice",
    "Lift: {record}",
    calls="releases/lift",
    about=Release,
    offered_to=DRAFT,
    button="Lift this notice",
    then="/releases/{id}/",
)
