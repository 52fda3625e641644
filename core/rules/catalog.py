"""Every rule in the product, by its code.

A code is stored and is part of the API, so each rule writes its own out. The function's name is the
default only for code that was written for release 0.1.0.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import ParamSpec

from core.problems import Problem

P = ParamSpec("P")


class RuleKind(StrEnum):
    REFUSAL = "refusal"
    ADVISORY = "advisory"
    CLOCK = "clock"


@dataclass(frozen=True)
class Rule:
    code: str
    kind: RuleKind
    summary: str


RULES: dict[str, Rule] = {}


def register(code: str, kind: RuleKind, summary: str) -> Rule:
    if code in RULES:
        raise ValueError(f"The rule {code} is defined twice.")
    RULES[code] = Rule(code, kind, summary)
    return RULES[code]


def all_rules() -> list[Rule]:
    return sorted(RULES.values(), key=lambda rule: rule.code)


def refusal(
    summary: str, *, code: str = ""
) -> Callable[[Callable[P, Problem | None]], Callable[P, None]]:
    """Register a function that returns a `Problem` or None as a rule.

    Calling the decorated function raises the problem, if there is one.
    """

    def make_rule(objection: Callable[P, Problem | None]) -> Callable[P, None]:
        rule = register(code or objection.__name__, RuleKind.REFUSAL, summary)

        @wraps(objection)
        def enforce(*args: P.args, **kwargs: P.kwargs) -> None:
            if problem := objection(*args, **kwargs):
                problem.code = rule.code
                raise problem

        return enforce

    return make_rule
