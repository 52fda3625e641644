from mac.eoc.models import Eoc, EocMember, EocPriority
from mac.jic.models import Jic, JicIncident, JicMember
from mac.releases.models import Approval, Release, ReleaseVersion
from mac.shifts.models import Shift

__all__ = [
    "Approval",
    "Eoc",
    "EocMember",
    "EocPriority",
    "Jic",
    "JicIncident",
    "JicMember",
    "Release",
    "ReleaseVersion",
    "Shift",
]
