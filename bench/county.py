"""A fictional county for the benchmarks, created through the real actions."""

from dataclasses import dataclass
from uuid import uuid4

from agencies.directory.actions import create_agency, grant_authority
from agencies.directory.models import Agency
from agencies.jurisdictions.actions import create_jurisdiction
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.actions import add_member
from bench.clients import Headers, bearer
from core.access.actor import COMMAND_LINE
from core.accounts.actions import create_account, issue_token
from core.accounts.models import Account
from core.journal.work import action


@dataclass(frozen=True)
class County:
    place: Jurisdiction
    agency: Agency

    @classmethod
    def make(cls) -> "County":
        code = uuid4().hex[:8]
        place = create_jurisdiction(actor=COMMAND_LINE, name="Bench County", code=code)
        agency = create_agency(actor=COMMAND_LINE, name="Bench Fire", code=code)
        grant_authority(actor=COMMAND_LINE, agency=agency, jurisdiction=place)
        return cls(place, agency)

    @action
    def enroll(self, count: int = 1, role: str = "dispatcher") -> list[Account]:
        accounts = [create_account(actor=COMMAND_LINE, username=uuid4().hex) for _ in range(count)]
        for each in accounts:
            add_member(actor=COMMAND_LINE, agency=self.agency, account=each, role=role)
        return accounts


@action
def tokens_for(accounts: list[Account]) -> list[Headers]:
    return [bearer(issue_token(actor=COMMAND_LINE, account=each).secret) for each in accounts]
