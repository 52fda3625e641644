"""Wordings to start from. Their Spanish was written by a model: have a speaker read it."""

import tomllib
from pathlib import Path
from typing import Any

STANDARD: dict[str, dict[str, Any]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)
