from agencies.directory.models import Agency, Authority
from agencies.inventory.models import CrewMember, Resource
from agencies.invitations.models import Invitation
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from agencies.people.models import Membership, Person
from agencies.positions.models import Qualification
from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from agencies.teams.models import Team, TeamMember

__all__ = [
    "Agency",
    "Agreement",
    "Authority",
    "Boundary",
    "CoverageMinimum",
    "CrewMember",
    "IdentityProvider",
    "Invitation",
    "Jurisdiction",
    "LinkedIdentity",
    "Membership",
    "Person",
    "Qualification",
    "Resource",
    "Team",
    "TeamMember",
]
