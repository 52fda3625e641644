"""What happens to the records that refer to one that is struck. By default they prevent it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from core.access.actor import Actor
from core.deadlines.models import Deadline
from core.journal import writing
from core.journal.locks import lock
from core.problems import Conflict
from core.records import AnyScopeRecord, Record, Scope, kinds_of
from core.rules.models import Advisory
from core.wording import listed

R = TypeVar("R", bound=Record)

# Takes the `Strike` in progress, the record that refers, and the record that is being struck.
Handler = Callable[[Any, R, Any], object]

HANDLERS: dict[tuple[type[Any], str], Handler[Any]] = {}
_OTHER_USES: dict[type[Record], list[Callable[[Any], Iterable[Record]]]] = defaultdict(list)
MAX_NAMED = 5


def when_struck(model: type[R], field: str) -> Callable[[Handler[R]], Handler[R]]:
    """Register a function for each record of this kind whose `field` names one that is struck.

    If the function leaves the reference in place, the strike is refused.
    """

    def register(handler: Handler[R]) -> Handler[R]:
        HANDLERS[model, field] = handler
        return handler

    return register


def struck_with(field: str, *models: type[Any]) -> None:
    """Declare that these are only parts of the record in their `field`, and are struck with it."""
    for model in models:
        HANDLERS[model, field] = lambda strike, part, whole: strike.remove(part)


def cleared_when_struck(model: type[Record], field: str) -> None:
    """Declare that these stay, with `field` emptied, when the record that it names is struck."""
    HANDLERS[model, field] = lambda strike, record, struck: writing.amend(
        strike.actor, record, {field: None}
    )


def used_outside_keys(model: type[R], users: Callable[[R], Iterable[Record]]) -> None:
    """Register a function that finds the records that hold an id in JSON or text, not in a key."""
    _OTHER_USES[model].append(users)


def names_scope(model: type[Record], field: str) -> None:
    """Declare that `field` holds a scope as `kind:ID`, which prevents a strike of that scope."""
    for kind in kinds_of(Scope):
        used_outside_keys(kind, lambda it: model._default_manager.filter(**{field: str(it.ref)}))


def users_of(record: Record) -> list[Record]:
    others = [each for find in _OTHER_USES[type(record)] for each in find(record)]
    # A scope's clocks and warnings end with it. Anything else in it is a use.
    for model in kinds_of(AnyScopeRecord) if isinstance(record, Scope) else ():
        if model not in {Advisory, Deadline}:
            others += model._default_manager.filter(scope_id=record.id)
    return list(dict.fromkeys([*(row for row, _ in references_to(record)), *others]))


def references_to(record: Record) -> Iterator[tuple[Any, str]]:
    """Yield each row that refers to the record, with the name of the field that does."""
    for relation in record._meta.get_fields(include_hidden=True):
        model: Any = relation.related_model
        is_reverse = relation.auto_created and not relation.concrete
        # The table behind a many-to-many field is reached through the field itself.
        if is_reverse and not model._meta.auto_created:
            field = relation.remote_field.name  # type: ignore[union-attr]
            for row in model._base_manager.filter(**{field: record}).order_by("pk"):
                if isinstance(row, Record):
                    lock(row)
                yield row, field


def in_use(actor: Actor, record: Record, users: Sequence[Record]) -> Conflict:
    """Return the refusal to strike a record, which names only the users that the actor may see."""
    visible = [each for each in users[:MAX_NAMED] if actor.may_see(each)]
    names = [f"the {each._meta.verbose_name} “{each}”" for each in visible]
    if others := len(users) - len(visible):
        names.append(f"{others} other {'record' if others == 1 else 'records'}")
    return Conflict(
        f"{record} is used by {listed(names, MAX_NAMED + 1)}.",
        code="in_use",
        next_step="Strike or change what uses it first. If that must stay, correct this entry.",
        used_by=[str(each.ref) for each in visible],
    )
