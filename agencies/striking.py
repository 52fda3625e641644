from agencies.directory.actions import end_authority
from agencies.directory.models import Agency, Authority
from agencies.inventory.models import CrewMember, Resource
from agencies.invitations.models import Invitation
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from agencies.people.access import APPOINT, DISPATCH
from agencies.people.models import Membership, Person
from agencies.positions.models import Qualification
from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from agencies.streets.models import StreetArea
from agencies.supplies.models import ResourceType, Stock
from agencies.teams.models import Team, TeamMember
from core.access.roles import MANAGE
from core.corrections.dependents import struck_with
from core.corrections.strike_terms import not_strikable, strikable
from core.corrections.striking import ending

# Only a MACS administrator manages a jurisdiction.
strikable(Jurisdiction, by=MANAGE)
strikable(Authority, by=lambda may, it: may(MANAGE, it.jurisdiction), first=ending(end_authority))
strikable(Agency, by=MANAGE)
strikable(Person, by=DISPATCH)
strikable(Qualification, by=DISPATCH)
strikable(Resource, by=DISPATCH)
strikable(CrewMember, by=DISPATCH)
strikable(Stock, by=DISPATCH)
strikable(ResourceType, by=MANAGE)
strikable(Agreement, by=MANAGE)
strikable(CoverageMinimum, by=DISPATCH)
strikable(Team, by=MANAGE)
strikable(TeamMember, by=APPOINT)

struck_with("jurisdiction", Boundary)
struck_with("person", Qualification, CrewMember)
struck_with("resource", CrewMember)

not_strikable(Boundary, because="It is part of its jurisdiction. Set another boundary.")
not_strikable(StreetArea, because="It is reference data. Remove it.")
not_strikable(Invitation, because="It shows who could join. Revoke it.")
not_strikable(
    Membership, IdentityProvider, LinkedIdentity, because="It shows who had access. End it."
)
