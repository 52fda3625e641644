from django import template

from incidents.logistics.requests.models import ResourceRequest

register = template.Library()


@register.filter
def amount_of(quantity: int, request: ResourceRequest) -> str:
    return request.amount(quantity)


@register.filter
def zone_or(request: ResourceRequest, page_zone: str) -> str:
    return request.incident.time_zone if request.incident else page_zone
