from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet

from console.areacommand.centers.pages import HEADING
from console.frame.listing import Shortlist
from console.frame.pages import Sheet
from console.frame.routing import page_at
from console.mac.eoc.staffing.pages import EocWorkPage
from mac.eoc.periods.models import EocPeriod
from mac.eoc.seats.models import EocSeat, SeatSignIn

RECENT_SIGN_INS = 10


@dataclass(frozen=True)
class Row:
    seat: EocSeat
    holder: SeatSignIn | None

    @property
    def duties(self) -> list[tuple[str, bool]]:
        done = self.holder.duties_done if self.holder else []
        return [(each, each in done) for each in self.seat.checklist]

    @property
    def done(self) -> int:
        return sum(is_done for _, is_done in self.duties)


@page_at("eocs/<uuid:id>/seats/", name="eoc_seats")
class Seats(EocWorkPage):
    template = "seats/seats.html"
    parts = {**HEADING, "seats/_mine": [EocSeat, SeatSignIn], "seats/_list": [EocSeat, SeatSignIn]}

    @cached_property
    def rows(self) -> list[Row]:
        holders = SeatSignIn.current_in(self.record).select_related("agency", "person")
        by_seat = {each.seat_id: each for each in holders}
        seats = self.record.seats.current().order_by("position")
        return [Row(each, by_seat.get(each.id)) for each in seats]

    @property
    def filled(self) -> int:
        return sum(1 for row in self.rows if row.holder)

    @property
    def mine(self) -> list[Row]:
        return [r for r in self.rows if r.holder and r.holder.person_id == self.account.person_id]

    @property
    def groups(self) -> list[tuple[str, list[Row]]]:
        groups = defaultdict(list)
        for row in self.rows:
            groups[row.seat.section or "Other seats"].append(row)
        return list(groups.items())

    @property
    def removed(self) -> QuerySet[EocSeat]:
        """The removed seats that someone once held, which therefore have an ICS 214."""
        used = self.record.seats.filter(ended_at__isnull=False, sign_ins__isnull=False)
        return used.distinct().order_by("position")


@page_at("eoc-seats/<uuid:id>/", name="seat_sheet")
class SeatSheet(Sheet[EocSeat]):
    model = EocSeat
    template = "seats/sheet.html"

    @property
    def row(self) -> Row:
        return Row(self.record, self.record.sign_ins.current().first())

    @property
    def sign_ins(self) -> Shortlist[SeatSignIn]:
        newest = self.record.sign_ins.select_related("agency").order_by("-started_at")
        return self.shortlist("sign-ins", newest, RECENT_SIGN_INS)

    @property
    def period(self) -> EocPeriod | None:
        return EocPeriod.of(self.record.eoc).exclude(status=EocPeriod.Status.SCHEDULED).last()
