"""Run the benchmarks named, or all: `python -m bench [NAME...]`. Each has a store of its own."""

import os
import resource
import subprocess
import sys
from importlib import import_module
from tempfile import TemporaryDirectory

import django

BENCHMARKS = ["side_by_side", "reconnecting", "consoles", "season", "imports", "recommendation"]
BENCHMARKS += ["action_plan", "public_site", "drills", "soak"]


def run_here(name: str) -> bool:
    # A socket is an open file at each end.
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 65_536), most_files))
    with TemporaryDirectory(prefix="macs-bench-") as folder:
        os.environ |= {"MACS_DATA": folder, "DATABASE_URL": "", "REDIS_URL": ""}
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
        django.setup()
        import_module("core.store").prepare_store()
        return bool(import_module(f"bench.{name}").run())


names = sys.argv[1:] or BENCHMARKS
if unknown := set(names) - set(BENCHMARKS):
    sys.exit(f"There is no benchmark {unknown.pop()}. There are: {', '.join(BENCHMARKS)}.")
if len(names) == 1:
    sys.exit(0 if run_here(names[0]) else 1)
sys.exit(max([subprocess.call([sys.executable, "-m", "bench", name]) != 0 for name in names]))
