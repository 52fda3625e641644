from agencies.inventory.actions import leave_crew
from agencies.inventory.models import CrewMember
from agencies.people.posts import ends_on_leaving, responsible
from core.access.actor import MACS


@ends_on_leaving(CrewMember, agencies=lambda member: responsible(member.agency_id))
def remove_from_crew(member: CrewMember, reason: str) -> None:
    leave_crew(actor=MACS, crew_member=member, reason=reason)
