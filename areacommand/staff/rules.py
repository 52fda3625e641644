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


@advisory(
    "A position in an area command is vacant because its holder left their agency.",
    code="area_position_vacated",
    within=AreaCommand,
    following=[AreaCommand, AreaAppointment],
)
def area_position_vacated(area_command: AreaCommand) -> Findings:
    posts = AreaAppointment.objects.filter(area_command=area_command)
    for post in () if area_command.ended_at else posts.filter(is_vacated=True):
        if not posts.filter(position=post.position, created_at__gt=post.updated_at).exists():
            title = post.get_position_display().lower()
            yield Finding(post, f"{post} is no longer {title}, and has not been replaced.")


@advisory(
    "An area command's last commander has left, and nobody has been appointed since.",
    code="area_commander_missing",
    within=AreaCommand,
    following=[AreaCommand, AreaAppointment],
)
def area_commander_missing(area_command: AreaCommand) -> Findings:
    if area_command.ended_at or area_commanders(area_command).exists():
        return
    former = area_command.appointments.filter(position=AreaAppointment.Position.AREA_COMMANDER)
    last = former.order_by("updated_at").last()
    # A commander who left their agency already has a warning, `area_position_vacated`.
    if last and not last.is_vacated:
        yield Finding(
            area_command,
            f"{area_command} has no commander, and {last} was its last. Its incidents still need "
            "its approval for critical resources. Appoint a commander, or stand it down.",
        )
