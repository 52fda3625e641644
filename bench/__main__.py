"""Run the named benchmarks, or all: `python -m bench [NAME...]`. Each has its own database."""

import os
import resource
import subprocess
import sys
from importlib import import_module
from tempfile import TemporaryDirectory

import django

BENCHMARKS = ["side_by_side", "reconnecting", "consoles", "season", "imports", "recommendation"]
BENCHMARKS += ["status_boards"]
BENCHMARKS += ["action_plan", "streets", "travel", "public_site", "drills", "soak"]


def run_here(name: str) -> bool:
    # Each socket uses a file descriptor at both ends.
    _, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard_limit, 65_536), hard_limit))
    with TemporaryDirectory(prefix="macs-bench-") as folder:
        os.environ |= {"MACS_DATA": folder, "DATABASE_URL": "", "REDIS_URL": ""}
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
        django.setup()
        import_module("core.store").prepare_store()
        return bool(import_module(f"bench.{name}").run())


names = sys.argv[1:] or BENCHMARKS
if unknown := set(names) - set(BENCHMARKS):
    sys.exit(f"There is no benchmark {unknown.pop()}. Choose from: {', '.join(BENCHMARKS)}.")
if len(names) == 1:
    sys.exit(0 if run_here(names[0]) else 1)
sys.exit(max([subprocess.call([sys.executable, "-m", "bench", name]) != 0 for name in names]))
