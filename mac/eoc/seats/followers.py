"""Nobody stays signed in to a seat after they have gone."""

from agencies.people.posts import ends_on_leaving
from core.access.actor import MACS
from core.journal.following import follows
from core.journal.work import is_being_journaled
from mac.eoc.seats.actions import end_sign_in
from mac.eoc.seats.models import SeatSignIn
from mac.eoc.staffing.followers import agencies_of_eoc, has_just_deactivated
from mac.eoc.staffing.models import Eoc, EocMember


@ends_on_leaving(SeatSignIn, agencies=lambda holder: agencies_of_eoc(holder.eoc))
def sign_out_on_leaving_agency(holder: SeatSignIn, reason: str) -> None:
    end_sign_in(MACS, holder, reason)


@follows(EocMember)
def sign_out_on_leaving_staff(member: EocMember) -> None:
    if member.ended_at and is_being_journaled(member, "ended"):
        for holder in SeatSignIn.current_in(member.eoc).filter(person=member.person_id):
            end_sign_in(MACS, holder, "no longer on the staff")


@follows(Eoc)
def sign_out_on_deactivation(eoc: Eoc) -> None:
    if has_just_deactivated(eoc):
        for holder in SeatSignIn.current_in(eoc).order_by("seat__position"):
            end_sign_in(MACS, holder, "the EOC returned to normal operations")
