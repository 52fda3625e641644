from agencies.directory.models import Agency, Authority
from agencies.inventory.models import Resource
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.people.models import Membership, Person

__all__ = ["Agency", "Authority", "Boundary", "Jurisdiction", "Membership", "Person", "Resource"]
