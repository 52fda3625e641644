"""The EOC's own work: its seats, objectives and log, and its situation reports."""

from console.demo.cast import Agencies, Cast, earlier, hours_from_now
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry
from mac.eoc.log.actions import promote_entry, write_eoc_entry
from mac.eoc.periods.actions import meet_objective, schedule_eoc_period, set_objective
from mac.eoc.reports.actions.drafting import draft_report, submit_report, write_narrative
from mac.eoc.reports.actions.issuing import approve_report
from mac.eoc.reports.actions.sending import create_report_list
from mac.eoc.seats.actions import add_seats, sign_in, tick_duty
from mac.eoc.staffing.models import Eoc

SEATED = [
    ("esf_4", "Gus Thorne", "TFS"),
    ("esf_5", "Lena Voss", "OES"),
    ("esf_6", "Amara Quill", "TRS"),
    ("esf_12", "Theo Marlow", "VPL"),
    ("esf_13", "Ida Renshaw", "ALS"),
]


def open_the_room(cast: Cast, agencies: Agencies, eoc: Eoc) -> None:
    """Staff the EOC and issue its first report, before the boards have much on them."""
    manager, at_first = cast["eoc"], earlier(cast["eoc"], minutes=60)
    add_seats(actor=at_first, eoc=eoc)
    seats = {each.code: each for each in eoc.seats.all()}
    own = sign_in(actor=at_first, eoc_seat=seats["manager"])
    for duty in own.seat.checklist[:3]:
        tick_duty(actor=manager, seat_sign_in=own, duty=duty)
    for code, name, agency in SEATED:
        sign_in(actor=at_first, eoc_seat=seats[code], name=name, agency=agencies[agency])
    schedule_eoc_period(actor=manager, eoc=eoc, starts_at=hours_from_now(-1))
    for text in [
        "Shelter everyone who leaves Larch Hollow and the lower town by 22:00.",
        "Restore power to the people on home oxygen, or move them, by midnight.",
    ]:
        set_objective(actor=manager, eoc=eoc, text=text)
    briefed = set_objective(actor=manager, eoc=eoc, text="Brief both county boards.")
    meet_objective(actor=manager, eoc_objective=briefed, outcome="By phone.")
    report = draft_report(actor=manager, eoc=eoc)
    summary = "Several fires are burning, and Willow Creek is over its banks. The EOC is active."
    write_narrative(actor=manager, eoc_report=report, summary=summary)
    approve_report(actor=manager, eoc_report=report, version=report.version)


def draft_the_next_report(cast: Cast, eoc: Eoc, fire: Incident) -> None:
    """Leave a report that waits for the manager's approval."""
    manager = cast["eoc"]
    for minutes, text, is_significant in [
        (45, "The dam operator expects the spillway to run for two more days.", True),
        (30, "The school district has offered six buses.", False),
        (12, "The governor's office asked for a call at the top of the hour.", False),
    ]:
        actor = earlier(manager, minutes=minutes)
        write_eoc_entry(actor=actor, eoc=eoc, text=text, is_significant=is_significant)
    crossing = LogEntry.objects.filter(incident=fire).earliest("occurred_at")
    promote_entry(actor=manager, eoc=eoc, log_entry=crossing)
    officials = ["board@alderwick.example", "mayor@millbrook.example"]
    create_report_list(actor=manager, eoc=eoc, name="Elected officials", addresses=officials)
    report = draft_report(actor=manager, eoc=eoc)
    write_narrative(
        actor=manager,
        eoc_report=report,
        summary="The Ridge Fire has crossed into Brackenmoor County and threatens Larch Hollow. "
        "Willow Creek is still rising, and a flooded substation has cut power to the south side. "
        "Two shelters are open, and a third is ready.",
        actions="Crews are visiting everyone on home oxygen. A mobile substation is on its way.",
        outlook="The wind should drop after dark. We may need to ask for a state proclamation.",
    )
    submit_report(actor=manager, eoc_report=report)
