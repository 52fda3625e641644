from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.fields import InstantField, Reference
from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.representation import represent_each
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.attachments.models import Attachment
from incidents.operations.command.commanders.api import Agreement, Disagreement
from mac.information.alerts import actions as alerts
from mac.information.alerts.api import AlertTerms
from mac.information.authority import duties
from mac.information.authority.rules import authority_flaws
from mac.information.authority.serializers import ReleaseWordingSerializer
from mac.information.evacuation.notices import drafting as zone_notices
from mac.information.releases import models
from mac.information.releases import serializers as shown
from mac.information.releases.actions import (
    approving,
    drafting,
    lifting,
    publishing,
    reviewing,
    topics,
)
from mac.information.releases.checks import flaws_in
from mac.information.releases.facts import typed_blanks_to_fill
from mac.information.releases.languages import LANGUAGES
from mac.information.releases.models import TEXT_FIELDS, UNPUBLISHED, Release
from mac.information.releases.standard import STANDARD

EDITABLE_FIELDS = ["kind", "language", *TEXT_FIELDS, "topics"]
# Someone outside the incident gets a reply of the usual shape, with nothing about the incident.
CONCEALED = {
    "incident": UUID(int=0),
    "topics": [],
    "uncleared": [],
    "awaiting": [],
    "template": None,
    "publish_at": None,
    "held_because": "",
    "evacuation": None,
}


def name_list(*, required: bool = False, help_text: str = "") -> serializers.ListField:
    child = serializers.CharField(max_length=200)
    return serializers.ListField(
        child=child, required=required, max_length=200, help_text=help_text
    )


class Values(Input):
    values = serializers.DictField(
        child=serializers.CharField(max_length=200, allow_blank=True),
        required=False,
        help_text="Values for the placeholders, by name.",
    )
    translated_values = serializers.DictField(
        child=serializers.DictField(child=serializers.CharField(max_length=200, allow_blank=True)),
        required=False,
        help_text="By language and then by name, the values to use in place of `values`.",
    )

    def validate_values(self, values: dict[str, str]) -> dict[str, str]:
        return {name: " ".join(value.split()) for name, value in values.items()}

    def validate_translated_values(
        self, given: dict[str, dict[str, str]]
    ) -> dict[str, dict[str, str]]:
        return {language: self.validate_values(values) for language, values in given.items()}


class BasedOn(Input):
    based_on = serializers.IntegerField(
        min_value=1, required=False, help_text="Fail if this part has changed since this version."
    )


class NewRelease(Values, ModelInput):
    standard = serializers.ChoiceField(
        [(code, code.replace("_", " ")) for code in STANDARD], required=False
    )
    topics = name_list()

    class Meta:
        model = Release
        fields = ["id", "incident", *EDITABLE_FIELDS, "is_template", "standard", "values"]
        fields += ["translated_values"]
        optional = ["title", "body"]


class ReleaseChanges(BasedOn, ModelInput):
    topics = name_list()

    class Meta:
        model = Release
        fields = [*EDITABLE_FIELDS, "based_on"]


class Language(Input):
    language = serializers.ChoiceField(list(LANGUAGES.items()))


class Translation(Language, BasedOn, ModelInput):
    class Meta:
        model = Release
        fields = ["language", *TEXT_FIELDS, "based_on"]


class Enclosure(Input):
    attachment = Reference(queryset=Attachment.objects.all())
    enclosed = serializers.BooleanField(required=False, help_text="False removes the attachment.")


class VersionRead(Input):
    version = serializers.IntegerField(
        min_value=1, required=False, help_text="Fail if the release is no longer at this version."
    )


class Publication(VersionRead):
    counties = name_list(help_text="For a wireless alert with no shape: each county, by name.")


class Schedule(Publication):
    publish_at = InstantField()


class Issue(Values, Publication):
    version = serializers.IntegerField(min_value=1, help_text="The template version that you read.")


class Clearance(Input):
    version = serializers.IntegerField(min_value=1, help_text="The version that was reviewed.")
    topics = name_list(required=True)


@route("releases")
class ReleaseViewSet(RecordViewSet):
    serializer_class = shown.ReleaseSerializer
    ordering = ["-created_at"]
    filterset_fields = ["incident", "status", "kind", "is_template", "corrects"]
    search_fields = ["title", "body"]

    create = Operation(drafting.draft_release, NewRelease)
    partial_update = Operation(drafting.revise_release, ReleaseChanges)
    fill_in = Operation(drafting.fill_in, Values)
    translate = Operation(drafting.translate, Translation)
    remove_translation = Operation(drafting.remove_translation, Language)
    set_alert = Operation(alerts.set_alert, AlertTerms)
    remove_alert = Operation(alerts.remove_alert)
    enclose = Operation(drafting.enclose, Enclosure)
    use = Operation(drafting.use_template, Values)
    correct = Operation(drafting.correct)
    lift = Operation(lifting.lift_notice)
    discard = Operation(drafting.discard, OptionalReason)
    submit = Operation(approving.submit_release, VersionRead)
    approve = Operation(approving.approve, Agreement, concealed=CONCEALED)
    request_changes = Operation(approving.request_changes, Disagreement, concealed=CONCEALED)
    clear_topics = Operation(approving.clear_topics, Clearance)
    publish = Operation(publishing.publish, Publication)
    schedule = Operation(publishing.schedule, Schedule)
    unschedule = Operation(publishing.unschedule)
    issue = Operation(publishing.issue, Issue)
    retract = Operation(publishing.retract, Reason, concealed=CONCEALED)
    override_zone_conflict = Operation(zone_notices.override_zone_conflict, Reason)
    redraft_zones = Operation(zone_notices.redraft_zone_notice)

    def get_object(self) -> Any:
        if self.action == "retract":
            return duties.find_to_retract(self.viewer, self.kwargs["id"])
        if self.action in {"approve", "request_changes"}:
            return duties.find_to_decide(self.viewer, self.kwargs["id"])
        return super().get_object()

    @extend_schema(responses=ReleaseWordingSerializer(many=True))
    @action(detail=False)
    def retractable(self, request: Request) -> Response:
        """List the public releases that you can retract, even at incidents that you cannot see."""
        published = duties.retractable_by(self.viewer).filter(status=Release.Status.PUBLISHED)
        return self._wording_of(published)

    @extend_schema(responses=ReleaseWordingSerializer(many=True))
    @action(detail=False, url_path="awaiting-eoc")
    def awaiting_eoc(self, request: Request) -> Response:
        """List the alerts and evacuations that need your approval as an EOC manager."""
        waiting = [each.id for each in duties.awaiting_eoc(self.viewer)]
        return self._wording_of(Release.objects.filter(id__in=waiting))

    def _wording_of(self, releases: QuerySet[Release]) -> Response:
        page = self.paginate_queryset(self.filter_queryset(releases)) or []
        return self.get_paginated_response(represent_each(page, ReleaseWordingSerializer))

    @extend_schema(responses=shown.ReleaseCheckSerializer)
    @action(detail=True)
    def check(self, request: Request, **kwargs: Any) -> Response:
        """List the release's current problems and its unfilled placeholders."""
        release = self.get_object()
        blanks = {each.name: each.type for each in typed_blanks_to_fill(release)}
        lacking = authority_flaws(release, self.account) if release.status in UNPUBLISHED else []
        flaws = [*flaws_in(release), *lacking]
        found = {"flaws": flaws, "blanks": list(blanks), "blank_types": blanks}
        return Response(shown.ReleaseCheckSerializer(found).data)


@route("release-versions")
class ReleaseVersionViewSet(RecordViewSet):
    serializer_class = shown.ReleaseVersionSerializer
    filterset_fields = ["incident", "release"]


@route("approvals")
class ApprovalViewSet(RecordViewSet):
    serializer_class = shown.ApprovalSerializer
    filterset_fields = ["incident", "release", "commander"]


class NewApprovalDelegation(ModelInput):
    class Meta:
        model = models.ApprovalDelegation
        fields = ["id", "commander", "person"]


@route("approval-delegations")
class ApprovalDelegationViewSet(RecordViewSet):
    serializer_class = shown.ApprovalDelegationSerializer
    filterset_fields = ["incident", "commander"]

    create = Operation(approving.delegate_approval, NewApprovalDelegation)
    end = Operation(approving.end_approval_delegation)


class NewRestrictedTopic(ModelInput):
    words = name_list(
        help_text="Words, names or phrases that indicate the topic. Defaults to the topic's name."
    )

    class Meta:
        model = models.RestrictedTopic
        fields = ["id", "incident", "name", "words"]


@route("restricted-topics")
class RestrictedTopicViewSet(RecordViewSet):
    serializer_class = shown.RestrictedTopicSerializer
    filterset_fields = ["incident"]

    create = Operation(topics.restrict_topic, NewRestrictedTopic)
    end = Operation(topics.lift_topic)


@route("topic-clearances")
class TopicClearanceViewSet(RecordViewSet):
    serializer_class = shown.TopicClearanceSerializer
    filterset_fields = ["incident", "release"]


class NewReleaseComment(ModelInput):
    class Meta:
        model = models.ReleaseComment
        fields = ["id", "release", "text"]


@route("release-comments")
class ReleaseCommentViewSet(RecordViewSet):
    serializer_class = shown.ReleaseCommentSerializer
    filterset_fields = ["incident", "release"]

    create = Operation(reviewing.comment, NewReleaseComment)


class NewAgencyReview(ModelInput):
    class Meta:
        model = models.AgencyReview
        fields = ["release", "agency"]


class Opinion(ModelInput):
    version = serializers.IntegerField(min_value=1, help_text="The version that was reviewed.")
    status = serializers.ChoiceField(models.AgencyReview.Status.choices[1:])

    class Meta:
        model = models.AgencyReview
        fields = ["version", "status", "comment", "answered_by"]


@route("agency-reviews")
class AgencyReviewViewSet(RecordViewSet):
    serializer_class = shown.AgencyReviewSerializer
    filterset_fields = ["incident", "release", "agency", "status"]

    create = Operation(reviewing.ask_for_review, NewAgencyReview)
    answer = Operation(reviewing.answer_review, Opinion)
