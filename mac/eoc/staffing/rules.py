from agencies.people.vacancies import open_vacancies
from core.rules.advisories import Finding, Findings, advisory
from core.rules.models import Advisory
from mac.eoc.staffing.models import Eoc, EocMember


@advisory(
    "Someone on an EOC's staff left their agency. The warning stays "
    "until they are replaced or someone acknowledges it.",
    code="eoc_position_vacated",
    within=Eoc,
    following=[EocMember, Advisory],
)
def eoc_position_vacated(eoc: Eoc) -> Findings:
    for post in open_vacancies(eoc.members.all(), "role"):
        yield Finding(post, f"{post} ({post.role}) is no longer here, and has not been replaced.")
