from agencies.directory.models import Agency, Authority
from agencies.inventory.models import Resource
from agencies.invitations.models import Invitation
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.people.models import Membership, Person

__all__ = [
    "Agency",
    "Authority",
    "Boundary",
    "Invitation",
    "Jurisdiction",
    "Membership",
    "Person",
    "Resource",
]
