"""Built-in texts to start a release from.

The Spanish was written by an AI model, so have a Spanish speaker review it.
"""

import tomllib
from pathlib import Path
from typing import Any

STANDARD: dict[str, dict[str, Any]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)
