from agencies.directory.models import Agency
from agencies.mutual_aid.models import Agreement
from agencies.people.access import DISPATCH
from console.forms.catalogue import Form
from console.forms.fields import REASON, Field
from core.access.roles import MANAGE

TERMS = [
    Field("kinds", "Lends only these (tick none for all)", control="choices", may_be_empty=True),
    Field("is_automatic", "Automatic: an approved plan commits units without asking"),
    Field("expires_at", "Until", is_extra=True),
    Field("terms", is_extra=True),
]

Form(
    "record-agreement",
    "Aid from {record}",
    calls="agreements",
    about=Agency,
    offered_to=MANAGE,
    fields=[
        Field("borrower", "To the agency", lookup="agencies"),
        Field("jurisdiction", "Or anywhere in", lookup="jurisdictions"),
        *TERMS,
    ],
    button="Add an agreement",
)
Form(
    "edit-agreement",
    "Edit: {record}",
    calls="agreements/edit",
    about=Agreement,
    offered_to=MANAGE,
    fields=TERMS,
    button="Save",
)
Form(
    "end-agreement",
    "End: {record}",
    calls="agreements/end",
    about=Agreement,
    offered_to=MANAGE,
    fields=[REASON],
    button="End",
    is_grave=True,
)
Form(
    "set-minimum",
    "Home coverage of {record}",
    calls="coverage-minimums",
    about=Agency,
    offered_to=DISPATCH,
    intro="No plan takes a unit that would leave you with fewer.",
    fields=[Field("kind"), Field("units", "Keep at home", "0 for no minimum.")],
    button="Set a minimum",
)
