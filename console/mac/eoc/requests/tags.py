from django import template

from console.mac.eoc.requests.partner import Supplies
from mac.eoc.boards.models import BoardLink

register = template.Library()


@register.filter
def supplies(link: BoardLink) -> Supplies:
    return Supplies(link)
