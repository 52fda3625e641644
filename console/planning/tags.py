from django import template
from django.utils import timezone

from incidents.demobilization.rules import why_unrested
from incidents.plans.models import ActionPlan
from incidents.plans.review import Gap, Review
from incidents.resources.models import CheckIn

register = template.Library()


@register.filter
def gaps_in(plan: ActionPlan) -> list[Gap]:
    return Review(plan).gaps


@register.filter
def lack_of_rest(unit: CheckIn) -> str:
    return why_unrested(unit, timezone.now())
