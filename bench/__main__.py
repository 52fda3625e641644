"""Run the benchmarks named, or all: `python -m bench [NAME...]`."""

import os
import sys
from importlib import import_module
from tempfile import TemporaryDirectory

import django

BENCHMARKS = ["recommendation", "action_plan", "public_site", "imports"]

with TemporaryDirectory(prefix="macs-bench-") as folder:
    os.environ |= {"MACS_DATA": folder, "DATABASE_URL": "", "REDIS_URL": ""}
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    import_module("core.store").prepare_store()
    met = [import_module(f"bench.{name}").run() for name in sys.argv[1:] or BENCHMARKS]
sys.exit(0 if all(met) else 1)
