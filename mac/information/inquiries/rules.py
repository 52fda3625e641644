from core.rules.advisories import Due, Finding, Findings, clock
from mac.information.inquiries.models import MediaInquiry
from mac.information.jic.models import Jic


@clock(
    "A reporter's deadline has passed with no answer.",
    code="inquiry_overdue",
    within=Jic,
    following=[MediaInquiry],
)
def inquiry_overdue(jic: Jic) -> Findings:
    for each in MediaInquiry.objects.filter(jic=jic, status=MediaInquiry.Status.OPEN):
        if each.due_at:
            message = f"{each.outlet} is waiting for {each.owner_name or 'someone'} to answer."
            yield Finding(each, message, Due(each.due_at, f"{each} is due"))
