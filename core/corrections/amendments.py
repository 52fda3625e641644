"""The core layer's own records, none of which is amended."""

not_amendable(Account, because="Edit the account, which has its own safeguards.")
not_amendable(Token, because="A credential never changes. Revoke it, and issue another.")
not_amendable(
    Advisory, Deadline, because="MACS derives it. Amend the record that it is about."
)
not_amendable(Import, because="It reports what was imported. Amend the imported records.")
