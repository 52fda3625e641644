from core.corrections.strike_terms import strikable
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.staffing.access import STAFF_SHIFTS, TAKE_SEAT

strikable(EocSeat, by=STAFF_SHIFTS)
strikable(SeatSignIn, by=STAFF_SHIFTS, or_author=TAKE_SEAT)
