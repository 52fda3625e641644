"""What can be amended in orders and call-outs."""

from core.accounts.models import Account
from core.corrections.amendable import TENURE, Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending
from core.corrections.renaming import copies_name
from core.corrections.strike_terms import May
from core.journal import writing
from incidents.base import roles
from incidents.operations.organization.chart.models import supervises
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer
from incidents.operations.resources.orders.models import Order


def supervises_unit(may: May, account: Account, order: Order) -> bool:
    return may(roles.SUPERVISE, order) and supervises(account.person_id, order.check_in.element)


Amendable(
    Order,
    by=[roles.DIRECT, roles.CORRECT],
    also_by=supervises_unit,
    fields=["task", "place", "report"],
    times=["sent_at", "read_back_at", "ended_at"],
)
Amendable(CallOut, by=[roles.CHANGE_COMMAND], fields=["message", "report_to"], times=TENURE)

not_amendable(CallOutAnswer, because="Answer again.")

copies_name(CallOutAnswer, "person")


@after_amending(Order)
def correct_task_of_unit(amendment: Amendment[Order]) -> None:
    order = amendment.record
    if not order.ended_at:
        writing.amend(amendment.actor, order.check_in, {"task": order.task, "place": order.place})
