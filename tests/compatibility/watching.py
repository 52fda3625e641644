"""Fails any test in which the product produces an event type or error code that is not listed."""

import pytest

from config.stable_names.error_codes import ERROR_CODES
from config.stable_names.event_types import EVENT_TYPES
from core.journal import chain
from core.problems import Problem
from core.rules.catalog import RULES


@pytest.fixture(scope="session", autouse=True)
def unlisted_names():
    """Watches for the whole session, so that what shared fixtures do is seen as well."""
    found, event_types = set(), set(EVENT_TYPES)
    append, as_json = chain.append, Problem.as_json

    def watched_append(events, **options):
        found.update({each.type for each in events} - event_types)
        return append(events, **options)

    def watched_as_json(problem):
        reply = as_json(problem)
        codes = {reply["code"], *(each["code"] for each in reply.get("errors", []))}
        found.update(codes.difference(ERROR_CODES, RULES))
        return reply

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chain, "append", watched_append)
        patch.setattr(Problem, "as_json", watched_as_json)
        yield found


@pytest.fixture(autouse=True)
def only_listed_names(unlisted_names):
    yield
    found = sorted(unlisted_names)
    unlisted_names.clear()
    assert not found, f"Add these to the lists in config/stable_names: {found}"
