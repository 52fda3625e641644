from collections.abc import Collection
from uuid import UUID

from core.access.actor import Actor
from core.access.policy import Viewer
from core.journal import writing
from core.journal.locks import lock
from core.problems import Forbidden
from mac.information.authority.models import EocApproval
from mac.information.authority.queries import places_to_decide
from mac.information.releases.actions.drafting import ensure_unpublished, ensure_version
from mac.information.releases.models import Release


def decide_for_eoc(
    actor: Actor,
    release: Release,
    *,
    version: int,
    agrees: bool,
    comment: str,
    authors: Collection[UUID],
) -> bool:
    """Record the decision of an EOC manager whose authority the release needs.

    Return whether the actor is such a manager.
    """
    lock(release)
    account = actor.account
    if account is None or actor.acts_for_another:
        return False
    if not (places := places_to_decide(Viewer.of(account), release)):
        return False
    ensure_unpublished(release)
    ensure_version(release, version)
    if agrees and account.id in authors:
        raise Forbidden(
            "You wrote this, so you cannot approve it.",
            code="own_text",
            next_step="Ask another manager of the EOC.",
        )
    decision = EocApproval(
        incident=release.incident,
        release=release,
        version=version,
        account=account,
        name=actor.name,
        jurisdictions=sorted(str(each.id) for each in places),
        agrees=agrees,
        comment=comment,
        decided_at=actor.now(),
    )
    outcome = "approved" if agrees else "requested changes to"
    summary = f"{decision} {outcome} version {version} of {release}"
    writing.save(actor, decision, "created", writing.with_reason(summary, comment))
    return True
