"""Makes the stored data of a release: the demo's data folder, a backup and an archive."""

import subprocess
import sys
import tarfile

from tests.processes.installation import Installation

SIGN = "from core.tasks import sign_checkpoint; sign_checkpoint()"


def file_names(version):
    return [f"demo-{version}{ending}" for ending in (".data.tar.xz", ".backup", ".zip")]


def make(version, folder):
    """Write the three files into an empty folder."""
    packed, backup, archive = (folder / name for name in file_names(version))
    data = folder / "data"
    data.mkdir()
    demo = Installation(data)
    try:
        demo.serve("demo")
        demo.server.terminate()
        demo.server.wait(60)
    finally:
        demo.stop()
    # The server signs once a minute, and a stored journal should be signed to its end.
    shell = [sys.executable, "-m", "django", "shell", "--settings=config.settings", "-v0"]
    subprocess.run([*shell, "-c", SIGN], env=demo.environment, check=True)
    for command in [["backup", backup], ["export", "archive", archive, "--incident", "Ridge Fire"]]:
        done = demo.run(*map(str, command))
        if done.returncode:
            raise RuntimeError(done.stderr)
    with tarfile.open(packed, "w:xz") as tar:
        for path in sorted(data.iterdir()):
            # These hold what the server printed, which includes passwords.
            if path.suffix not in {".log", ".txt"}:
                tar.add(path, path.name, filter=_without_owner)


def _without_owner(member):
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member
