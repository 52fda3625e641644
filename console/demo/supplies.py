"""The flood's requests for supplies: from a shelter, from an incident and from the EOC itself."""

from decimal import Decimal
from uuid import uuid4

from agencies.supplies.actions import add_stock
from console.demo.cast import Agencies, Cast, hours_from_now
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.logistics.requests.actions import assign, request_resources
from incidents.logistics.requests.fills import ask_agency, supply
from incidents.logistics.supplies.deliveries import deliver
from mac.eoc.boards.models import BoardLink, StatusBoard
from mac.eoc.requests.requisitions import request_from_eoc
from mac.eoc.requests.shelters import request_by_link
from mac.eoc.staffing.models import Eoc


def play(admin: Actor, cast: Cast, agencies: Agencies, eoc: Eoc, flood: Incident) -> None:
    manager, relief, water = cast["eoc"], agencies["TRS"], agencies["MWD"]
    cots, _, sandbags, _ = (
        add_stock(actor=admin, agency=agency, item=item, quantity=quantity, location=location)
        for agency, item, quantity, location in [
            (relief, "Cots", 120, "Millbrook warehouse"),
            (relief, "Blankets", 900, "Millbrook warehouse"),
            (water, "Sandbags", 3000, "Corporation yard"),
            (water, "Bottled water", 14, "Corporation yard"),
        ]
    )

    link = BoardLink.objects.get(board__eoc=eoc, board__kind=StatusBoard.Kind.SHELTERS)
    beds = request_by_link(
        secret=link.secret,
        id=uuid4(),
        board_row=link.rows.get().id,
        item="Cots",
        quantity=200,
        urgency="urgent",
        needed_by=hours_from_now(5),
    )
    assign(actor=manager, resource_request=beds, esf=6)
    lent = supply(
        actor=manager, request=beds, stock=cots, quantity=120, is_loan=True, agreed_by="Lou Amado"
    )
    deliver(actor=manager, fill=lent)
    supply(
        actor=manager,
        request=beds,
        vendor="Tamarack Event Rentals",
        contact="555-0177",
        cost=Decimal(1840),
        is_loan=True,
        arrives_at=hours_from_now(3),
    )

    levee = request_resources(
        actor=admin, incident=flood, item="Sandbags", quantity=5000, report_to="Creek Street levee"
    )
    ask_agency(actor=manager, resource_request=levee, stock=sandbags, quantity=3000)
    request_from_eoc(
        actor=manager, eoc=eoc, item="Bottled water", quantity=6, report_to="Fairgrounds, gate 2"
    )
