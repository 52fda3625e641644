"""Permissions, stored so that one query can check them. Each scope derives its own rows."""

from django.db import models


class Grant(models.Model):
    """A role in a scope, granted to an account, a person, or everyone who has a given badge."""

    gives = "role"

    scope_id = models.UUIDField()
    holder = models.CharField(max_length=120)
    role = models.CharField(max_length=40)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scope_id", "holder", "role"], name="grant_once")
        ]
        indexes = [models.Index(fields=["holder", "role", "scope_id"], name="grants_by_holder")]

    def __str__(self) -> str:
        return f"{self.holder} is {self.role} in {self.scope_id}"


class Badge(models.Model):
    """A status that one scope gives an account or a person, and that other scopes recognize."""

    gives = "name"

    scope_id = models.UUIDField()
    holder = models.CharField(max_length=120, db_index=True)
    name = models.CharField(max_length=120)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scope_id", "holder", "name"], name="badge_once")
        ]

    def __str__(self) -> str:
        return f"{self.holder} has badge {self.name}"
