from django.db.models import QuerySet

from agencies.directory.models import Agency
from agencies.jurisdictions.home import installation_zone
from agencies.people.access import APPOINT, CONVENE
from agencies.people.models import Membership, Person
from core.access.actor import Actor
from core.access.policy import Viewer
from core.accounts.models import Account
from core.prepared import first
from core.problems import Forbidden, Invalid
from core.records import Ref, Scope, kinds_of


def appointable_people(viewer: Viewer) -> QuerySet[Person]:
    """Return the people whose name, rank and agency the viewer may look up."""
    people = Person.objects.filter(is_active=True).select_related("account", "agency")
    return people if viewer.may_anywhere(APPOINT) else viewer.visible(people)


def offers_to(account: Account) -> QuerySet[Membership]:
    """Return an account's offers of membership. It can see nothing else of those agencies."""
    offers: QuerySet[Membership] = Membership.objects.pending().filter(account=account)
    return offers.none() if account.limited_to_incident else offers


def agencies_of(account: Account) -> list[Agency]:
    """Return the agencies of which the account is a member, starting with the first it joined."""
    held = Membership.objects.current().filter(account=account).select_related("agency")
    return [each.agency for each in held.order_by("started_at")]


def home_zone(account: Account) -> str:
    """Return the time zone of the account's own agency, or else the installation's."""
    own = first(lambda me: Agency.objects.filter(people__account=me), account)
    return agency_zone(own)


def agency_zone(agency: Agency | None) -> str:
    return (agency and agency.time_zone) or installation_zone()


def conveners_for(viewer: Viewer) -> list[Scope]:
    """Return the agencies and EOCs for which the viewer may set up an area command or a JIC."""
    granted = viewer.scopes_with(CONVENE)
    return [
        scope
        for model in kinds_of(Scope)
        for scope in model._default_manager.filter(id__in=granted)
    ]


def choose_convener(actor: Actor, convener: Ref | None, next_step: str | None = None) -> str:
    """Return the given convener, or the actor's only one. An administrator does not need one."""
    own = [scope.ref for scope in conveners_for(Viewer.of(actor.account))] if actor.account else []
    if convener in own:
        return str(convener)
    if convener:
        if not actor.is_admin:
            raise Forbidden(
                "You do not have permission to set this up for that EOC or agency.",
                field="convener",
            )
        if not convener.is_scope():
            raise Invalid("There is no such EOC or agency.", field="convener")
        return str(convener)
    if len(own) == 1:
        return str(own[0])
    if actor.is_admin:
        return ""
    if own:
        raise Invalid(f"Choose one of: {', '.join(map(str, own))}.", field="convener")
    raise Forbidden(
        "Only EOC staff and agency administrators may set this up.", next_step=next_step
    )
