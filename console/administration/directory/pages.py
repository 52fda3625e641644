from functools import cached_property

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.http import Http404
from django.utils import timezone

from agencies.directory.models import Agency, Authority
from agencies.inventory.models import CrewMember, Resource
from agencies.invitations.models import Invitation, open_invitations
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from agencies.people.access import DISPATCH
from agencies.people.models import Membership, Person
from agencies.positions.models import Qualification
from agencies.sign_on.models import IdentityProvider, LinkedIdentity, providers_for
from areacommand.bases.models import BaseOrder, open_base_orders
from console.frame.listing import Listing
from console.frame.pages import Page, RecordPage
from console.frame.routing import page_at
from console.incidents.base.incident.remedies import Remedy, with_remedies
from core.accounts.models import Account, Token
from core.outbox.sending import tally
from core.rules.models import Advisory
from incidents.finance.equipment.models import CodeAssignment
from incidents.finance.models import Rate
from incidents.logistics.recalls.deployments import VisibleDeployment, visible_deployments
from incidents.logistics.recalls.models import Recall
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from mac.eoc.staffing.models import Eoc
from mac.information.webhooks.models import Webhook


@page_at("administration/", name="administration")
class Agencies(Page):
    template = "administration/agencies.html"
    section = "administration"
    parts = {"administration/_agencies": [Agency]}

    @cached_property
    def agencies(self) -> Listing[Agency]:
        agencies = Agency.objects.order_by("name", "code")
        if not self.account.is_admin:
            agencies = agencies.filter(id__in=self.viewer.scopes_with(DISPATCH))
        if self.request.GET.get("only"):
            agencies = agencies.filter(is_provisional=True)
        return self.listing(agencies, "name", "code", "state")


@page_at("agencies/<uuid:id>/", name="agency")
class AgencyPage(RecordPage[Agency]):
    model = Agency
    template = "administration/agency.html"
    section = "administration"
    parts = {
        "administration/_agency": [],
        "administration/_deployments": [
            BaseOrder,
            Recall,
            CheckIn,
            Representative,
            Commander,
            Appointment,
        ],
        "administration/_members": [Invitation],
        "administration/_people": [Person, Qualification],
        "administration/_sign_on": [IdentityProvider],
        "administration/_profile": [],
        "administration/_mutual_aid": [Agreement, CoverageMinimum],
        "administration/_rates": [Rate, CodeAssignment],
        "incident/_advisories": [Advisory],
        "administration/_authorities": [Authority],
        "administration/_inventory": [Resource, CrewMember],
    }
    every_part_follows = [Agency, Membership]

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(DISPATCH, self.record):
            raise Http404

    @property
    def providers(self) -> QuerySet[IdentityProvider]:
        return self.record.identity_providers.current().order_by("name")

    @property
    def rates(self) -> QuerySet[Rate]:
        standing = Rate.objects.filter(scope_id=self.record.id, struck_at=None)
        return standing.select_related("person").order_by("kind", "-created_at")

    @property
    def codes(self) -> QuerySet[CodeAssignment]:
        return CodeAssignment.listed_in(self.record)

    @property
    def members(self) -> QuerySet[Membership]:
        members = self.record.memberships.current().select_related("account")
        return members.order_by("account__name", "account__username")

    @property
    def membership_offers(self) -> QuerySet[Membership]:
        offers = Membership.objects.pending().filter(agency=self.record)
        return offers.select_related("account").order_by("started_at")

    @property
    def invitations(self) -> QuerySet[Invitation]:
        return self.visible(open_invitations().filter(agency=self.record)).order_by("name")

    @cached_property
    def people(self) -> Listing[Person]:
        has_account = Exists(Account.objects.filter(person=OuterRef("pk")))
        held = Prefetch("qualifications", Qualification.objects.current().order_by("position"))
        roster = self.record.people.annotate(has_account=has_account).prefetch_related(held)
        return self.listing(roster.order_by("-is_active", "name", "id"), "name", "rank")

    @property
    def authorities(self) -> QuerySet[Authority]:
        held = self.record.authorities.current().select_related("jurisdiction")
        return held.order_by("jurisdiction__name")

    @cached_property
    def advisories(self) -> list[tuple[Advisory, list[Remedy]]]:
        return with_remedies(None, self.record)

    @property
    def agreements(self) -> QuerySet[Agreement]:
        own = Agreement.objects.current().filter(Q(agency=self.record) | Q(borrower=self.record))
        return own.select_related("agency", "borrower", "jurisdiction").order_by("started_at")

    @cached_property
    def minimums(self) -> QuerySet[CoverageMinimum]:
        return CoverageMinimum.objects.filter(agency=self.record, units__gt=0).order_by("kind")

    @cached_property
    def base_orders(self) -> list[BaseOrder]:
        return list(self.visible(open_base_orders().filter(agency=self.record)))

    @cached_property
    def deployments(self) -> list[VisibleDeployment]:
        return visible_deployments(self.viewer, self.record)

    @property
    def inventory(self) -> QuerySet[Resource]:
        crew = Prefetch("crew", CrewMember.objects.current().order_by("-is_leader", "created_at"))
        return self.record.resources.prefetch_related(crew).order_by("kind", "name")


class ForAdministrators(Page):
    section = "administration"

    def admit(self) -> None:
        if not self.account.is_admin:
            raise Http404


@page_at("administration/jurisdictions/", name="jurisdictions")
class Jurisdictions(ForAdministrators):
    template = "administration/jurisdictions.html"
    parts = {"administration/_jurisdictions": [Jurisdiction, Boundary]}

    @cached_property
    def jurisdictions(self) -> Listing[Jurisdiction]:
        has_boundary = Exists(Boundary.objects.filter(jurisdiction=OuterRef("pk")))
        places = Jurisdiction.objects.select_related("parent").annotate(has_boundary=has_boundary)
        return self.listing(places.order_by("name", "code"), "name", "code", "parent__name")


@page_at("administration/accounts/", name="accounts")
class Accounts(ForAdministrators):
    template = "administration/accounts.html"
    parts = {"administration/_accounts": [Account]}

    @cached_property
    def accounts(self) -> Listing[Account]:
        accounts = Account.objects.select_related("person__agency").order_by("username")
        return self.listing(accounts, "username", "name", "email", "person__agency__name")


@page_at("accounts/<uuid:id>/", name="account")
class AccountPage(RecordPage[Account]):
    model = Account
    template = "administration/account.html"
    parts = {"administration/_account": [Account, Membership, Token, LinkedIdentity, Webhook]}

    @property
    def memberships(self) -> QuerySet[Membership]:
        return self.record.memberships.current().select_related("agency").order_by("agency__name")

    @cached_property
    def linked_identities(self) -> list[LinkedIdentity]:
        links = self.record.linked_identities.current().filter(provider__ended_at=None)
        return list(links.select_related("provider").order_by("started_at"))

    @property
    def providers_to_link(self) -> list[IdentityProvider]:
        linked = {each.provider for each in self.linked_identities}
        offered = providers_for(self.record) if self.record == self.account else ()
        return [each for each in offered if each not in linked]

    @property
    def tokens(self) -> QuerySet[Token]:
        working = self.record.tokens.filter(revoked_at=None, expires_at__gt=timezone.now())
        return working.order_by("-created_at")

    @property
    def webhooks(self) -> list[tuple[Webhook, dict[str, int]]]:
        own = Webhook.objects.current().filter(account=self.record).order_by("created_at")
        return [(each, tally(each.id)) for each in own]


@page_at("administration/eocs/", name="eocs")
class Eocs(Page):
    template = "administration/eocs.html"
    section = "administration"
    parts = {"administration/_eocs": [Eoc]}

    @property
    def eocs(self) -> QuerySet[Eoc]:
        return self.visible(Eoc.objects.prefetch_related("jurisdictions").order_by("name"))
