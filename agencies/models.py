from agencies.directory.models import Agency, Authority
from agencies.inventory.models import CrewMember, Resource
from agencies.invitations.models import Invitation
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.people.models import Membership, Person
from agencies.positions.models import Qualification

__all__ = [
    "Agency",
    "Authority",
    "Boundary",
    "CrewMember",
    "Invitation",
    "Jurisdiction",
    "Membership",
    "Person",
    "Qualification",
    "Resource",
]
