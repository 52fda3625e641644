"""The product's settings, on a data folder of the tests' own.

The suite runs embedded unless MACS_TEST_STORE is `postgresql`. It never reads DATABASE_URL or
REDIS_URL, which may name a real installation.
"""

import atexit
import os
import shutil
import tempfile

from tests.services import POSTGRESQL_URL, REDIS_URL

os.environ["MACS_DATA"] = tempfile.mkdtemp(prefix="macs-tests-")
atexit.register(shutil.rmtree, os.environ["MACS_DATA"], ignore_errors=True)
os.environ["MACS_TIME_ZONE"] = "America/Los_Angeles"
_on_postgresql = os.environ.get("MACS_TEST_STORE") == "postgresql"
os.environ["DATABASE_URL"] = POSTGRESQL_URL if _on_postgresql else ""
os.environ["REDIS_URL"] = REDIS_URL if _on_postgresql else ""

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_FOLDER, DATABASES  # noqa: E402

if _on_postgresql:
    DATABASES["default"]["TEST"] = {"NAME": f"macs_test_{os.getpid()}"}
    # Races hold twenty connections at once.
    DATABASES["default"]["OPTIONS"]["pool"]["max_size"] = 25
else:
    # A file, so that threads share it as they do in the product.
    DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
    # Nothing here needs to survive a crash. Durability is tested on real processes.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
