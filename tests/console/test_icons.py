from django.template import Context, Template
from lxml import html


def test_an_icon_is_inline_and_adds_nothing_to_the_label_beside_it():
    link = html.fromstring(Template('<a>{% icon "flame" %}Fire</a>').render(Context()))

    assert link.text_content() == "Fire"
    assert link.xpath("svg[@class='icon'][@aria-hidden='true']/path")
