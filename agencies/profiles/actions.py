from dataclasses import asdict
from typing import Any

from agencies.directory.models import Agency
from agencies.profiles.presets import PRESETS
from agencies.profiles.profile import Profile
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.work import action
from core.problems import Invalid


@action
def choose_profile(*, actor: Actor, agency: Agency, profile: str) -> Agency:
    """Use a profile's standard settings, and discard any adjustments.

    Open incidents keep the settings that they already have.
    """
    actor.authorize(MANAGE, agency)
    return writing.amend(actor, agency, {"profile": profile, "profile_adjustments": {}})


@action
def adjust_profile(*, actor: Actor, agency: Agency, **settings: Any) -> Agency:
    """Change some of the agency's settings. Open incidents keep the settings they already have."""
    actor.authorize(MANAGE, agency)
    _check(agency.procedure.adjusted(settings))
    preset = asdict(PRESETS[agency.profile])
    adjustments = {
        name: value
        for name, value in (agency.profile_adjustments | settings).items()
        if value != (list(preset[name]) if isinstance(preset[name], tuple) else preset[name])
    }
    return writing.amend(actor, agency, {"profile_adjustments": adjustments})


def _check(profile: Profile) -> None:
    if profile.ideal_span > profile.largest_span:
        raise Invalid(
            "The ideal span of control cannot be larger than the maximum.", field="ideal_span"
        )
    if profile.largest_crew and (profile.smallest_crew or 0) > profile.largest_crew:
        raise Invalid(
            "The minimum crew size cannot be larger than the maximum.", field="smallest_crew"
        )
    for setting in ("mobile_modes", "passing_modes"):
        if unknown := [mode for mode in getattr(profile, setting) if mode not in profile.modes]:
            raise Invalid(f"{unknown[0]} is not one of the modes.", field=setting)
