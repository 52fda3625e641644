from typing import Any

from agencies.directory.models import Agency
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from agencies.people.access import DISPATCH
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.work import action
from core.problems import Invalid


@action
def record_agreement(*, actor: Actor, agency: Agency, **details: Any) -> Agreement:
    """Record what your agency lends, and to whom. The other agency records its own agreement."""
    actor.authorize(MANAGE, agency)
    agreement = Agreement(agency=agency, **details)
    check_parties(agreement)
    return writing.start(actor, agreement, f"{agreement} agreed")


@action
def update_agreement(*, actor: Actor, agreement: Agreement, **changes: Any) -> Agreement:
    """Edit an agreement."""
    actor.authorize(MANAGE, agreement)
    writing.ensure_current(agreement)
    return writing.amend(actor, agreement, changes)


@action
def end_agreement(*, actor: Actor, agreement: Agreement, reason: str = "") -> Agreement:
    """End an agreement. Units already lent stay where they are."""
    actor.authorize(MANAGE, agreement)
    return writing.end(actor, agreement, f"{agreement} ended", reason=reason)


@action
def set_minimum(*, actor: Actor, agency: Agency, kind: str, units: int) -> CoverageMinimum:
    """Set how many units of a kind must stay home for coverage.

    This replaces any earlier minimum. Use 0 for no minimum.
    """
    actor.authorize(DISPATCH, agency)
    known = CoverageMinimum.objects.filter(agency=agency, kind=kind).first()
    minimum = known or CoverageMinimum(agency=agency, kind=kind)
    minimum.units = units
    return writing.save(actor, minimum, "set", f"{agency} keeps {minimum}")


def check_parties(agreement: Agreement) -> None:
    if (agreement.borrower is None) == (agreement.jurisdiction is None):
        raise Invalid("Choose either an agency or a jurisdiction.", field="borrower")
    if agreement.borrower == agreement.agency:
        raise Invalid("An agency cannot have an agreement with itself.", field="borrower")
