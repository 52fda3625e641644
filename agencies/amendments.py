"""What can be amended in the directory, the rosters and the inventory."""

from agencies.directory.models import Agency, Authority
from agencies.inventory.models import CrewMember, Resource
from agencies.invitations.models import Invitation
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.mutual_aid.actions import check_parties
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from agencies.people.access import APPOINT, DISPATCH
from agencies.people.models import Membership, Person, Posting
from agencies.positions.models import Qualification
from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from agencies.streets.models import StreetArea
from agencies.supplies.models import ResourceType, Stock
from agencies.teams.models import Team, TeamMember
from core.access.roles import MANAGE
from core.corrections.amendable import TENURE, Amendable, Amendment, not_amendable
from core.corrections.renaming import copies_name
from core.problems import Conflict
from core.records import kinds_of


def check_qualification(amendment: Amendment[Qualification]) -> None:
    held = amendment.record
    others = held.person.qualifications.current().exclude(pk=held.pk)
    if not held.ended_at and others.filter(position=held.position).exists():
        raise Conflict(
            f"{held.person} already has that qualification.",
            code="already_exists",
            field="position",
        )


Amendable(Jurisdiction, by=[MANAGE])
Amendable(Agency, by=[MANAGE])
Amendable(Person, by=[DISPATCH])
Amendable(Resource, by=[DISPATCH])
Amendable(CrewMember, by=[DISPATCH], fields=["is_leader"], times=TENURE)
Amendable(
    Qualification,
    by=[DISPATCH],
    fields=["position", "expires_at"],
    times=TENURE,
    check=check_qualification,
)
Amendable(
    Agreement,
    by=[MANAGE],
    fields=["borrower", "jurisdiction"],
    times=TENURE,
    check=lambda amendment: check_parties(amendment.record),
)
Amendable(CoverageMinimum, by=[DISPATCH], fields=["units"])
Amendable(Stock, by=[DISPATCH])
Amendable(ResourceType, by=[MANAGE])
Amendable(Team, by=[MANAGE])
Amendable(TeamMember, by=[APPOINT], times=TENURE)

not_amendable(Boundary, because="Set the jurisdiction's boundary again.")
not_amendable(StreetArea, because="It is what a file held. Load a newer file.")
not_amendable(
    Authority,
    IdentityProvider,
    Invitation,
    LinkedIdentity,
    Membership,
    because="It gives access or authority. End it, and add the right one.",
)

for posting in kinds_of(Posting):
    copies_name(posting, "person")
