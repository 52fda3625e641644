"""A migration operation for changes that only people can see, such as labels and help text."""

from django.db.migrations import SeparateDatabaseAndState
from django.db.migrations.state import ProjectState


class Reword(SeparateDatabaseAndState):
    """Applies `state_operations` that leave the tables as they are.

    Django rebuilds every related model after each operation, which adds a minute to an upgrade
    that rewords a few hundred fields.
    """

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        # Without its built models, the state rebuilds nothing until an operation needs them.
        vars(state).pop("apps", None)
        super().state_forwards(app_label, state)
