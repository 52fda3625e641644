import tomllib
from pathlib import Path

from agencies.profiles.profile import Profile

PRESETS = {
    name: Profile(name=name).adjusted(
        {setting: None if value == "none" else value for setting, value in stated.items()}
    )
    for name, stated in tomllib.loads(Path(__file__).with_suffix(".toml").read_text()).items()
}


def preset_choices() -> list[tuple[str, str]]:
    return [(name, profile.title) for name, profile in PRESETS.items()]
