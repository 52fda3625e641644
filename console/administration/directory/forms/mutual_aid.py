from agencies.directory.models import Agency
from agencies.mutual_aid.models import Agreement
from agencies.people.access import DISPATCH
from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from core.access.roles import MANAGE

TERMS = [
    Field(
        "kinds",
        "Kinds to lend (leave all unchecked for every kind)",
        control="choices",
        may_be_empty=True,
    ),
    Field("is_automatic", "Automatic aid: an approved plan commits units without asking"),
    Field("expires_at", "Expires", is_extra=True),
    Field("terms", is_extra=True),
]

Form(
    "record-agreement",
    "Aid from {record}",
    calls="agreements",
    about=Agency,
    offered_to=MANAGE,
    fields=[
        Field("borrower", "Borrowing agency", lookup="agencies"),
        Field("jurisdiction", "Or any incident in this jurisdiction", lookup="jurisdictions"),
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
    is_destructive=True,
)
Form(
    "set-minimum",
    "Home coverage of {record}",
    calls="coverage-minimums",
    about=Agency,
    offered_to=DISPATCH,
    intro="An allocation plan never leaves your agency with fewer units than this.",
    fields=[Field("kind"), Field("units", "Keep at home", "0 for no minimum.")],
    button="Set a minimum",
)
