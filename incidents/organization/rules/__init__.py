from incidents.organization.rules import advisories
from incidents.organization.rules.refusals import (
    deputy_not_allowed,
    invalid_parent,
    one_base,
    one_pio,
    position_filled,
    strike_team_mixed,
)

__all__ = [
    "advisories",
    "deputy_not_allowed",
    "invalid_parent",
    "one_base",
    "one_pio",
    "position_filled",
    "strike_team_mixed",
]
