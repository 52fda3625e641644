"""Expose an action as an API route."""

from collections.abc import Callable, Mapping
from functools import partial
from inspect import getdoc
from typing import Any, get_type_hints

from django.db import OperationalError
from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import decorators
from rest_framework.request import Request
from rest_framework.serializers import Serializer

from core.access.actor import Actor
from core.access.policy import Viewer, not_found
from core.accounts.authentication import USE_ANOTHER_TOKEN
from core.api.encoding import encode
from core.api.idempotency import Attempt, Reply
from core.api.inputs import Input, reject_unknown_fields
from core.api.preconditions import check_if_match, check_unchanged, values_shown
from core.api.representation import SERIALIZERS, RecordSerializer, represent
from core.api.views import RecordViewSet, etag
from core.journal.locks import lock, lock_name
from core.journal.queries import is_id_taken
from core.journal.work import is_deadlock, unit_of_work
from core.problems import Conflict, Forbidden, Invalid
from core.records import Record

DEADLOCK_RETRIES = 3


class Operation:
    """A view set attribute that calls an action with the request's validated input.

    Named `create`, it handles POST on the list. Named `partial_update`, it handles PATCH on a
    record. Under any other name, it handles POST to `<record>/<name>/`. The action receives the
    record in an argument named after the record's kind, or in the argument that `subject` names if
    it serves several kinds. With `on_list`, it handles POST to `<list>/<name>/`, and the action
    receives no record. The action's docstring describes the route.

    If a new record takes over from the latest one in its scope, `supersedes` finds that one, so
    that `if_unchanged` can be compared with it.

    Some duties let a caller act on a record that they cannot see. `concealed` then holds the values
    that replace the private fields in the reply.
    """

    def __init__(
        self,
        action: Callable[..., Record],
        takes: type[Input] = Input,
        *,
        subject: str = "",
        on_list: bool = False,
        secret_reply: type[RecordSerializer] | None = None,
        supersedes: Callable[[Any], Record | None] | None = None,
        concealed: Mapping[str, Any] | None = None,
    ) -> None:
        self.supersedes = supersedes
        self.concealed = concealed or {}
        self.subject = subject
        self.on_list = on_list
        self.action = action
        self.takes = takes
        self.secret_reply = secret_reply

    def __set_name__(self, owner: type[RecordViewSet], name: str) -> None:
        self.name = name
        self.creates = name == "create"
        self.status = 201 if self.creates else 200

        def handle(view: RecordViewSet, request: Request, **kwargs: str) -> HttpResponse:
            return self.respond(view, request).as_response()

        handler: Any = handle
        handler.__name__, handler.__doc__, handler.operation = name, getdoc(self.action), self
        if name not in {"create", "partial_update"}:
            path = name.replace("_", "-")
            handler = decorators.action(["POST"], detail=not self.on_list, url_path=path)(handler)
        setattr(owner, name, extend_schema(request=self.takes)(handler))

    def reply_serializer(self, owner: type[RecordViewSet]) -> type[Serializer[Any]]:
        returned = get_type_hints(self.action)["return"]
        return self.secret_reply or SERIALIZERS.get(returned, owner.serializer_class)

    def respond(self, view: RecordViewSet, request: Request) -> Reply:
        reject_unknown_fields(request.query_params, [])
        body = dict(request.data)
        # A retry from a reloaded page has read newer values, and is still the same write.
        content = {name: value for name, value in body.items() if name != "if_unchanged"}
        attempt = Attempt.of(request, view.account, content)
        perform = partial(self.perform, view, request, body)
        retries = DEADLOCK_RETRIES
        while True:
            try:
                with unit_of_work():
                    return attempt.reply_once(perform) if attempt else perform()
            except OperationalError as error:
                if not (is_deadlock(error) and retries):
                    raise
                retries -= 1

    def perform(self, view: RecordViewSet, request: Request, body: dict[str, Any]) -> Reply:
        subject = None if self.creates or self.on_list else view.get_object()
        if self.name == "partial_update":
            self._point_to_amend(view, body)
        arguments = self.takes.read(
            body, partial=self.name == "partial_update", context={"view": view}
        )
        actor = Actor(
            view.account, arguments.pop("on_behalf_of", None), arguments.pop("occurred_at", None)
        )
        if read := arguments.pop("if_unchanged", None):
            check_unchanged(self._saved(view, subject, arguments), read=read, sent=body)
        if subject:
            check_if_match(request, subject)
            arguments[self.subject or subject.subject_kind] = subject
        elif "id" in arguments:
            _ensure_id_is_free(arguments["id"])

        # Decide this first, because the action may end the caller's own access.
        is_outsider = self.concealed and subject and not view.viewer.may_see(subject)
        record = self.action(actor=actor, **arguments)

        is_limited = view.account.limited_to_incident is not None
        # The viewer is read again, because the action may have added a part to the incident.
        if is_limited and not Viewer.of(view.account).reaches(record.scope.id):
            # Some actions, such as opening another incident, do not check a right in any scope.
            raise Forbidden(
                "This token is limited to one incident.",
                code="token_limited",
                next_step=USE_ANOTHER_TOKEN,
            )
        return self.reply_with(view, record, self.concealed if is_outsider else {})

    def reply_with(self, view: RecordViewSet, record: Record, masks: Mapping[str, Any]) -> Reply:
        # A follower may have changed the record since the action saved it.
        record.reread()
        headers = {"ETag": etag(record)}
        if self.creates:
            headers["Location"] = reverse(f"api:{view.basename}-detail", args=[record.id])
        shown = encode({**represent(record, self.secret_reply), **masks})
        return Reply(self.status, shown, headers, is_secret=self.secret_reply is not None)

    def _point_to_amend(self, view: RecordViewSet, body: Mapping[str, Any]) -> None:
        amend = getattr(view, "amend", None)
        amendable = set(amend.operation.takes.Meta.fields) - {"reason"} if amend else set()
        if names := sorted(amendable & body.keys() - self.takes.field_names()):
            raise Invalid(
                "An edit cannot change this field.",
                code="unknown_field",
                field=names[0],
                next_step="If it was entered wrongly, send it to `amend/` with a reason.",
            )

    def _saved(
        self, view: RecordViewSet, subject: Record | None, arguments: dict[str, Any]
    ) -> dict[str, Any]:
        """Lock the record that the write would replace, and return its values."""
        if subject:
            lock(subject)
        elif self.supersedes:
            scope = arguments[view.model.scope_kind_of_type()]
            lock(scope)
            subject = self.supersedes(scope)
        else:
            raise Invalid("A new record has no earlier values to compare.", field="if_unchanged")
        # A refusal quotes the record, and the action has not checked any right yet.
        if subject and not view.viewer.may_see(subject):
            raise not_found(type(subject))
        return values_shown(view.model, subject)


def _ensure_id_is_free(identifier: Any) -> None:
    lock_name(f"id:{identifier}")
    if is_id_taken(identifier):
        raise Conflict(
            "A record with this id already exists.",
            code="already_exists",
            field="id",
            next_step="If this is a retry, the first attempt worked. Otherwise use a new id.",
        )
