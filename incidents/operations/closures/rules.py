from core.records import Scope
from core.rules.advisories import Due, Finding, Findings, clock
from incidents.operations.closures.models import RoadClosure


@clock(
    "A road is still closed after it was expected to reopen.",
    code="road_closure_overdue",
    within=Scope,
    following=[RoadClosure],
)
def road_closure_overdue(scope: Scope) -> Findings:
    for closure in RoadClosure.current_in(scope):
        if expected := closure.expected_reopening_at:
            message = f"{closure} was expected to reopen by now, and is still closed."
            yield Finding(closure, message, Due(expected, f"Expected reopening of {closure}"))
