from collections.abc import Iterator
from hashlib import sha256

from core.journal.comparison import proof
from core.records import Ref
from incidents.planning.action_plans.models import ActionPlan


@proof
def approved_plans_match_their_digests() -> Iterator[str]:
    plans = ActionPlan.objects.values_list("id", "digest", "frozen__document")
    for pk, digest, document in plans.iterator(1):
        plan = Ref(ActionPlan.subject_kind, pk)
        if document is None:
            if digest:
                yield f"the approved content of {plan} was deleted"
        elif sha256(document.encode()).hexdigest() != digest:
            yield f"the content of {plan} is not what was approved"


@proof
def approved_plans_keep_their_pdfs() -> Iterator[str]:
    printed = ActionPlan.objects.exclude(pdf_digest="")
    for pk, digest, stored in printed.values_list("id", "pdf_digest", "frozen__pdf"):
        if stored != digest:
            yield f"the PDF of {Ref(ActionPlan.subject_kind, pk)} is not the one made at approval"
