"""An empty list says why it is empty and what to do."""

import re
from pathlib import Path

from django.http import QueryDict

import console
from console.frame.listing import Listing
from core.accounts.models import Account

TEMPLATES = {
    path.as_posix().rpartition("/templates/")[2].removesuffix(".html"): path.read_text()
    for path in Path(console.__file__).parent.rglob("*.html")
}
# These list something fixed, or are drawn only when they have rows.
NEVER_EMPTY = {
    "after_action/after_action",
    "area/_checklist",
    "boards/_columns",
    "centre/plan",
    "centre/recommendation",
    "data/exports",
    "home/_waiting",
    "information/_policy",
    "information/_release",
    "planning/_forms",
    "public/situation",
    "requests/_timeline",
    "safety/_roll_call",
    "search/_results",
    "supplies/catalog",
    "seats/_list",
}
CLEAR_FILTER = '{% include "frame/clear_filter.html" %}'
LIST = re.compile(r'^( *)<([uo]l) class="rows\b[^>]*>(.*?)^\1</\2>', re.DOTALL | re.MULTILINE)
MESSAGE = re.compile(r'<(\w+) class="[^"]*\bempty\b[^>]*>(.*?)</\1>', re.DOTALL)
# A variable is worded where the list is included, and a new installation needs no reason.
WHOLE = re.compile(r"\{\{ \w+ \}\}|Start with the .*guided setup.*")
INNERMOST_IF = re.compile(r"\{% if [^%]*%\}((?:(?!\{% if ).)*?)\{% endif %\}", re.DOTALL)


def has_silent_list(source):
    """Whether it has a list that is drawn with no rows and no message."""
    for found in LIST.finditer(source):
        before, rows = source[: found.start()], found[3]
        loop = re.match(r"\s*\{% for .*? in ([\w.]+)", rows)
        is_guarded = loop and re.search(rf"\{{% (el)?if [^%]*{re.escape(loop[1])}\b", before)
        if loop and not is_guarded and not re.search(r'\{% empty %\}|class="empty"', rows):
            return True
    return False


def wordings(message):
    """Each way that a message with conditions in it can read."""
    found = INNERMOST_IF.search(message)
    if not found:
        return [" ".join(message.split())]
    branches = re.split(r"\{% el(?:se|if) [^%]*%\}", found[1])
    if "{% else %}" not in found[1]:
        branches.append("")
    start, end = message[: found.start()], message[found.end() :]
    return [each for branch in branches for each in wordings(start + branch + end)]


def with_includes(name):
    included = re.findall(r'\{% include "([\w/]+)\.html"', TEMPLATES[name])
    return TEMPLATES[name] + "".join(TEMPLATES[each] for each in included)


def test_a_list_has_a_message_for_when_it_is_empty_or_is_left_out():
    silent = {name for name, source in TEMPLATES.items() if has_silent_list(source)}

    assert silent - NEVER_EMPTY == set()


def test_each_message_has_a_sentence_for_why_and_another_for_what_to_do():
    curt = [
        (name, wording)
        for name, source in TEMPLATES.items()
        for _, message in MESSAGE.findall(source)
        for wording in wordings(message)
        if not WHOLE.fullmatch(wording) and not re.search(r"\. \S", wording)
    ]
    assert curt == []


def test_a_list_that_a_filter_can_empty_offers_to_clear_it():
    filtered = re.findall(r'\{% part "([\w/]+)" filtered=True', "".join(TEMPLATES.values()))
    # A replay's filter is its slider, and a part with no message is left out when it is empty.
    searched = [
        name
        for name in filtered
        if not name.startswith("replay/") and MESSAGE.search(with_includes(name))
    ]

    assert searched
    assert [name for name in searched if CLEAR_FILTER not in with_includes(name)] == []


def test_a_page_whose_rows_have_gone_shows_the_first_page_and_not_an_empty_list(db):
    account = Account.objects.create(username="only")

    listing = Listing.of(Account.objects.filter(id=account.id), QueryDict("start=25"), [], 25)

    assert (listing.rows, listing.start) == ([account], 0)
