"""What can be amended in an EOC."""

Amendable(Eoc, by=[MANAGE], times=["activation_since"])
Amendable(EocMember, by=[APPOINT], times=TENURE)
Amendable(
    Shift,
    by=[STAFF_SHIFTS],
    fields=["name", "starts_at", "ends_at"],
    times=["took_over_at"],
    check=lambda amendment: check_shift(amendment.record, ()),
)

not_amendable(EocPriority, because="Set the priorities again.")
