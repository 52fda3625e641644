from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from agencies.people.models import Person
from console.forms.catalog import Form
from console.forms.fields import REASON
from incidents.logistics.recalls.models import Recall

for name, about in [("recall-unit", Resource), ("recall-person", Person)]:
    Form(
        name,
        "Recall {record}",
        calls="recalls",
        about=about,
        offered_to=DISPATCH,
        intro=(
            "The recall takes effect at once, and command is warned. If that would not be safe, "
            "such as for a crew in a hazard zone, command is told to release them when it is."
        ),
        fields=[REASON],
        button="Recall",
        is_destructive=True,
    )
Form(
    "withdraw-recall",
    "Withdraw: {record}",
    calls="recalls/withdraw",
    about=Recall,
    offered_to=DISPATCH,
    fields=[REASON],
    button="Withdraw the recall",
)
