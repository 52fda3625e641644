from core.accounts.models import Account
from core.corrections.amendable import TENURE, Amendable, Amendment
from core.corrections.strike_terms import May
from core.problems import Conflict
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.staffing.access import STAFF_SHIFTS, TAKE_SEAT


def is_holder(may: May, account: Account, sign_in: SeatSignIn) -> bool:
    return sign_in.person_id == account.person_id and may(TAKE_SEAT, sign_in)


def check_sign_in(amendment: Amendment[SeatSignIn]) -> None:
    mine = amendment.record
    others = mine.seat.sign_ins.exclude(pk=mine.pk).exclude(ended_at__lte=mine.started_at)
    if mine.ended_at:
        others = others.filter(started_at__lt=mine.ended_at)
    if other := others.first():
        raise Conflict(
            f"{other} had {mine.seat} for part of that time.",
            code="out_of_order",
            next_step="Correct their sign-in first.",
        )


Amendable(EocSeat, by=[STAFF_SHIFTS], times=TENURE)
Amendable(SeatSignIn, by=[STAFF_SHIFTS], also_by=is_holder, times=TENURE, check=check_sign_in)
