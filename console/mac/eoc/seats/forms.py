from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, NAME, PERSON, REASON, Field
from console.frame.rights import Rights
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.staffing.access import STAFF_SHIFTS, TAKE_SEAT
from mac.eoc.staffing.models import Eoc

SEAT = [
    NAME,
    Field("section", help="The heading to list it under, such as Logistics."),
    Field("checklist", help="One duty on each line."),
]


def holder_or_staff(rights: Rights, sign_in: SeatSignIn) -> bool:
    is_own = sign_in.person_id == rights.viewer.account.person_id
    return rights.may(TAKE_SEAT if is_own else STAFF_SHIFTS, sign_in)


Form(
    "add-seats",
    "Add seats to {record}",
    calls="eocs/add-seats",
    about=Eoc,
    offered_to=STAFF_SHIFTS,
    intro="Each seat comes with a checklist that you can edit. The seats that you have are kept.",
    fields=[Field("template", "Organize the EOC", required=True)],
    initial=lambda viewer, eoc: {"template": "esf"},
    button="Use a template",
)
Form(
    "add-seat",
    "New seat at {record}",
    calls="eoc-seats",
    about=Eoc,
    offered_to=STAFF_SHIFTS,
    fields=SEAT,
    button="Add a seat",
)
Form(
    "edit-seat",
    "Edit {record}",
    calls="eoc-seats/edit",
    about=EocSeat,
    offered_to=STAFF_SHIFTS,
    fields=SEAT,
    button="Save",
)
Form(
    "remove-seat",
    "Remove {record}",
    calls="eoc-seats/end",
    about=EocSeat,
    offered_to=STAFF_SHIFTS,
    intro="Whoever has it is signed out. Its ICS 214s can still be printed.",
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "take-seat",
    "Sign in to {record}",
    calls="eoc-seats/sign-in",
    about=EocSeat,
    offered_to=lambda rights, seat: (
        bool(rights.viewer.account.person_id) and rights.may(TAKE_SEAT, seat)
    ),
    button="Sign in",
    queued=True,
)
Form(
    "fill-seat",
    "Sign someone in to {record}",
    calls="eoc-seats/sign-in",
    about=EocSeat,
    offered_to=STAFF_SHIFTS,
    intro="They do not need an account. Whoever has the seat now is relieved.",
    fields=[*PERSON, HAPPENED_AT],
    button="Sign someone in",
)
Form(
    "leave-seat",
    "Sign out {record}",
    calls="seat-sign-ins/end",
    about=SeatSignIn,
    offered_to=holder_or_staff,
    button="Leave the seat",
    queued=True,
)
Form(
    "tick-seat-duty",
    "Checklist of {record}",
    calls="seat-sign-ins/tick",
    about=SeatSignIn,
    offered_to=holder_or_staff,
    button="Done",
    queued=True,
)
