"""How far an EOC's setup has got. Nothing is stored about it, so it can be resumed anywhere."""

from django.db.models import Q

from agencies.directory.models import Agency, Authority
from agencies.invitations.models import Invitation, open_invitations
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage
from core.accounts.secrets import digest_of
from core.link_secrets import secret_for
from core.problems import Invalid
from mac.eoc.staffing.models import Eoc


def place_of(eoc: Eoc) -> Jurisdiction | None:
    """Return the one jurisdiction that holds all the others that the EOC covers."""
    covered = set(eoc.jurisdictions.all())
    outermost = [each for each in covered if covered.isdisjoint(lineage(each.parent))]
    return outermost[0] if len(outermost) == 1 else None


def require_place(eoc: Eoc) -> Jurisdiction:
    if place := place_of(eoc):
        return place
    raise Invalid(
        f"{eoc} does not cover exactly one county or other place.",
        next_step="Start the guided setup again, and choose the place.",
    )


def eoc_of(place: Jurisdiction) -> Eoc | None:
    covering = Eoc.objects.filter(jurisdictions=place, department=None).order_by("created_at")
    return next((each for each in covering if place_of(each) == place), None)


def agencies_by_discipline(place: Jurisdiction) -> dict[str, Agency]:
    """Return the agency that has had authority the longest for each discipline."""
    held = Authority.objects.current().filter(jurisdiction=place).select_related("agency")
    return {each.discipline: each.agency for each in held.order_by("-created_at")}


def invitations_to_hand_out(eoc: Eoc) -> list[Invitation]:
    """Return the open invitations from pasted lists, each with its secret."""
    waiting = open_invitations().filter(Q(eoc=eoc.id) | Q(eoc=None), person__account=None)
    found = []
    for invitation in waiting.select_related("agency", "person").order_by("name"):
        invitation.secret = secret_for(invitation)
        if digest_of(invitation.secret) == invitation.digest:
            found.append(invitation)
    return found
