"""What can be amended in an area command, and in what it shares with an EOC."""


def may_sign(may: May, account: Account, delegation: Delegation) -> bool:
    signers = filter(None, [delegation.agency, delegation.source])
    return any(may(DELEGATE, each) for each in signers)


def check_delegation(amendment: Amendment[Delegation]) -> None:
    ensure_may_sign(amendment.actor, amendment.record)


Amendable(AreaCommand, by=[MANAGE], times=TENURE)
Amendable(AreaAppointment, by=[APPOINT], times=TENURE)
amendable_period(AreaPeriod)
Amendable(
    Delegation, by=[DELEGATE], also_by=may_sign, fields=["signed_by"], check=check_delegation
)
Amendable(
    Mobilization,
    by=[roles.CHANGE_COMMAND, roles.CORRECT],
    fields=["in_briefing", "out_briefing"],
    times=TENURE,
)
Amendable(
    PolicyIssue,
    by=[DECIDE_POLICY],
    fields=["title", "background"],
    times=["raised_at", "decided_at"],
)
Amendable(Task, by=[ASSIGN_TASKS], fields=["text", "outcome"], times=["ended_at"])

not_amendable(AreaIncident, because="Remove the incident, or set the priorities again.")
not_amendable(Ranking, because="It records a decision. Set the priorities again.")
not_amendable(Allocation, because="It records a decision. Cancel the fills that are wrong.")
not_amendable(
    DemobilizationApproval,
    RestrictedApproval,
    because="It covers exactly what was asked for. Change the request or the release plan.",
)

copies_name(Task, "owner", "owner_name")
