from areacommand.oversight.models import AreaCommand
from areacommand.staff.agreement import area_commanders
from areacommand.staff.models import AreaAppointment
from core.rules.advisories import Finding, Findings, advisory
from core.wording import listed


@advisory(
    "The commanders of a unified area command have not all accepted its working agreement.",
    code="working_agreement_missing",
    within=AreaCommand,
    following=[AreaCommand, AreaAppointment],
)
def working_agreement_missing(area_command: AreaCommand) -> Findings:
    commanders = area_commanders(area_command) if area_command.is_unified else ()
    if pending := [
        each for each in commanders if str(each.person_id) not in area_command.agreed_by
    ]:
        yield Finding(
            area_command, f"The working agreement has not been accepted by {listed(pending)}."
        )
