from django import template
from django.utils import timezone

from incidents.logistics.demobilization.rules import rest_shortfall_reason
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.action_plans.models import ActionPlan
from incidents.planning.action_plans.review import Gap, Review

register = template.Library()


@register.filter
def gaps_in(plan: ActionPlan) -> list[Gap]:
    return Review(plan).gaps


@register.filter
def lack_of_rest(unit: CheckIn) -> str:
    return rest_shortfall_reason(unit, timezone.now())
