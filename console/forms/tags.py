"""Template tags that put forms on a page.

Each tag renders nothing for a viewer who is not offered the form.
"""

from collections.abc import Mapping

from django import template
from django.template import Context
from django.template.loader import render_to_string
from django.utils.html import format_html_join

from console.forms.amending import AMEND
from console.forms.binding import BoundForm
from console.forms.catalog import FORMS
from console.forms.striking import STRIKE
from core.corrections.strike_terms import STRIKABLE
from core.records import Record

register = template.Library()


@register.simple_tag(takes_context=True)
def offered(context: Context, name: str, record: Record | None = None) -> bool:
    return FORMS[name].is_offered(context["page"].rights, record)


@register.simple_tag(takes_context=True)
def action(
    context: Context,
    name: str,
    record: Record | None = None,
    label: str = "",
    primary: bool = False,
    given: Mapping[str, object] | None = None,
    **also_given: object,
) -> str:
    """A button that opens the form's dialog, or submits right away if there is nothing to enter."""
    if not offered(context, name, record):
        return ""
    form, label = FORMS[name], label or FORMS[name].button
    given = {**(given or {}), **also_given}
    acts_at_once = not (form.fields or form.preview or form.reveals)
    return render_to_string(
        "forms/at_once.html" if acts_at_once else "forms/opener.html",
        {
            "bound": BoundForm(form, context["page"].viewer, record, "button", given, label),
            "label": label,
            "primary": primary,
        },
    )


@register.simple_block_tag(takes_context=True, name="more")
def row_menu(context: Context, content: str, record: Record, strikes: bool = True) -> str:
    """Collapse a row's actions under one button. The last of them amend and strike the record."""
    buttons = [content, action(context, AMEND.name, record)]
    terms = STRIKABLE.get(type(record)) if strikes else None
    # Rows are shared among people with the same rights, so who entered the record plays no part.
    if terms and terms.permit(context["page"].rights.may, record):
        buttons.append(action(context, STRIKE.name, record))
    return more(format_html_join("", "{}", zip(buttons)), record)


def more(content: str, record: Record) -> str:
    if not content.strip():
        return ""
    return render_to_string("forms/more.html", {"record": record, "actions": content})


@register.simple_tag(takes_context=True)
def corrections(context: Context, record: Record) -> str:
    """The same menu, for a row that has no other actions to put in it."""
    return row_menu(context, "", record)


@register.simple_tag(takes_context=True)
def form(context: Context, name: str, record: Record | None = None, **given: object) -> str:
    """Render the form directly on the page, where it also works offline."""
    if not offered(context, name, record):
        return ""
    bound = BoundForm(FORMS[name], context["page"].viewer, record, "page", given)
    return render_to_string("forms/form.html", {"bound": bound})
