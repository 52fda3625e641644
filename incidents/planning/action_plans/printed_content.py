"""Keeps a draft's version in step with what it prints from the incident's other records."""

from django.conf import settings
from django.utils.module_loading import import_string

from core.access.actor import MACS
from incidents.planning.action_plans.drafting import revise
from incidents.planning.action_plans.models import ActionPlan


def track_printed_content(draft: ActionPlan, *, only_if_decided: bool = False) -> None:
    """Start a new version if the draft no longer prints as it did, which voids its approvals."""
    digest = import_string(settings.PLAN_CONTENT_DIGEST)(draft)
    if digest == draft.content_digest:
        return
    is_decided = draft.approvals.filter(version=draft.version).exists()
    if is_decided or (draft.content_digest and not only_if_decided):
        revise(MACS, draft)
    draft.content_digest = digest
    draft.save(update_fields=["content_digest"])
