from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from console.incidents.base.incident.forms.command import version_read
from console.mac.information.releases.forms.approving import READ_FIRST
from console.mac.information.releases.forms.drafting import BLANKS, blanks
from mac.information.alerts.rules import whole_counties
from mac.information.authority.duties import find_to_retract, may_retract
from mac.information.mailing.models import Mailing
from mac.information.releases.access import PUBLISH, RETRACT
from mac.information.releases.models import Release

COUNTIES = Field(
    "counties",
    "This alert has no drawn area. Confirm that it is for all of",
    control="choices",
    options=lambda viewer, release: [(each, each) for each in whole_counties(release)],
)

Form(
    "publish-release",
    "Publish this release",
    calls="releases/publish",
    about=Release,
    offered_to=PUBLISH,
    intro="The release is published immediately. Talking points go to staff only.",
    preview=READ_FIRST,
    fields=[COUNTIES],
    fixed=version_read,
    button="Publish",
)
Form(
    "schedule-release",
    "Publish this release later",
    calls="releases/schedule",
    about=Release,
    offered_to=PUBLISH,
    intro="Its approval is checked again at the scheduled time.",
    preview=READ_FIRST,
    fields=[Field("publish_at", "Publish at"), COUNTIES],
    fixed=version_read,
    button="Publish later",
)
Form(
    "unschedule-release",
    "Cancel scheduled publication: {record}",
    calls="releases/unschedule",
    about=Release,
    offered_to=PUBLISH,
    button="Cancel the schedule",
)
Form(
    "issue-notice",
    "Issue this notice now",
    calls="releases/issue",
    about=Release,
    offered_to=PUBLISH,
    intro=(
        "Command approved this text in advance. It is published immediately, with the values "
        "that you fill in."
    ),
    preview=READ_FIRST,
    fields=[BLANKS, COUNTIES],
    initial=blanks,
    fixed=version_read,
    override_form=("blank_needs_approval", "use-template"),
    button="Issue now",
    is_destructive=True,
    then="/releases/{id}/",
)
Form(
    "retract-release",
    "Retract: {record}",
    calls="releases/retract",
    about=Release,
    finds=find_to_retract,
    offered_to=lambda rights, release: may_retract(rights.viewer, release),
    intro=(
        "Any alert is canceled. The public sees that the release was retracted, but not your "
        "reason."
    ),
    preview="evacuation/retracting.html",
    fields=[REASON],
    button="Retract",
    is_destructive=True,
)
Form(
    "retry-mailing",
    "{record}",
    calls="mailings/retry",
    about=Mailing,
    offered_to=RETRACT,
    button="Try again now",
)
