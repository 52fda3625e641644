"""Getting paid back for the Ridge Fire. The cost codes and their rates are made up."""

from decimal import Decimal

from console.demo.cast import Agencies, Cast
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.finance.actions import record_purchase, set_rate
from incidents.finance.equipment.actions import assign_code, record_mileage, set_equipment_rate
from incidents.operations.resources.check_ins.actions import check_in

# Each code's equipment, rate and unit, and the agency and kind of unit that it is given to.
SCHEDULE = {
    "D100": ("Fire engine", "150.25", "hour", "ALF", "engine"),
    "D200": ("Dozer, 200 hp", "131.80", "hour", "BRF", "dozer"),
    "D300": ("Pickup truck", "0.70", "mile", "ALF", "patrol"),
}


def play(admin: Actor, cast: Cast, agencies: Agencies, fire: Incident) -> None:
    for code, (equipment, rate, unit, owner, kind) in SCHEDULE.items():
        set_equipment_rate(
            actor=admin, cost_code=code, equipment=equipment, rate=Decimal(rate), unit=unit
        )
        assign_code(actor=admin, scope=agencies[owner], kind=kind, cost_code=code)
    # The engine crews were called back from their days off, so all of their time is overtime.
    set_rate(
        actor=admin,
        scope=agencies["ALF"],
        kind="engine",
        person_hour=Decimal("48.50"),
        overtime_after_daily_hours=Decimal(0),
        benefits_percent=Decimal(38),
        overtime_benefits_percent=Decimal("9.5"),
        standby_percent=50,
    )
    commander = cast["commander"]
    for description, vendor, category, amount, quantity in [
        ("Light tower", "Millbrook Rentals", "rentals", "540.00", Decimal(12)),
        ("Hazard trees on Ridge Road", "Tamarack Tree Service", "contracts", "6200.00", None),
    ]:
        record_purchase(
            actor=commander,
            incident=fire,
            description=description,
            vendor=vendor,
            category=category,
            amount=Decimal(amount),
            quantity=quantity,
        )
    pickup = check_in(
        actor=commander,
        incident=fire,
        agency=agencies["ALF"],
        name="Patrol 3",
        kind="patrol",
        personnel=1,
    )
    record_mileage(actor=commander, check_in=pickup, miles=Decimal(64))
