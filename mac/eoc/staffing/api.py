from rest_framework import serializers

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Jurisdiction
from agencies.mutual_aid.serializers import kind_list
from agencies.people.api import NAMES_PERSON, NamesPerson
from areacommand.centers.api import CenterViewSet
from areacommand.oversight.serializers import CRITICAL
from areacommand.priorities.actions import set_weights
from areacommand.priorities.api import Weights
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.eoc.seats.actions import add_seats
from mac.eoc.seats.api import SeatTemplateChoice
from mac.eoc.setup.actions import add_usual_agencies, set_up_eoc
from mac.eoc.setup.inviting import invite_colleagues
from mac.eoc.setup.serializers import ColleagueList, PlaceToSetUp, UsualAgencies
from mac.eoc.staffing import actions
from mac.eoc.staffing.models import Eoc, EocMember
from mac.eoc.staffing.serializers import (
    EDITABLE_FIELDS,
    EocMemberSerializer,
    EocPrioritySerializer,
    EocSerializer,
)
from mac.eoc.standing.actions import open_standing_jic


class NewEoc(ModelInput):
    jurisdictions = serializers.ListField(
        child=Reference(queryset=Jurisdiction.objects.all()), required=False, max_length=1000
    )

    class Meta:
        model = Eoc
        fields = ["id", "name", "location", "jurisdictions"]


class EocChanges(ModelInput):
    critical_kinds = kind_list(CRITICAL)

    class Meta:
        model = Eoc
        fields = EDITABLE_FIELDS


class Superior(ModelInput):
    class Meta:
        model = Eoc
        fields = ["parent"]


class DepartmentCentre(Input):
    department = Reference(queryset=Agency.objects.all())
    name = serializers.CharField(max_length=200, required=False)


class StandingJic(Input):
    name = serializers.CharField(max_length=200, required=False)


class ActivationLevel(OptionalReason):
    activation = serializers.ChoiceField(Eoc.Activation.choices)


class OneAgency(Input):
    agency = Reference(queryset=Agency.objects.all())


class OneJurisdiction(Input):
    jurisdiction = Reference(queryset=Jurisdiction.objects.all())


@route("eocs")
class EocViewSet(CenterViewSet):
    serializer_class = EocSerializer
    ordering = ["name"]
    filterset_fields = ["jurisdictions", "parent", "department", "activation"]
    search_fields = ["name"]

    create = Operation(actions.create_eoc, NewEoc)
    partial_update = Operation(actions.update_eoc, EocChanges)
    add_jurisdiction = Operation(actions.add_jurisdiction, OneJurisdiction)
    remove_jurisdiction = Operation(actions.remove_jurisdiction, OneJurisdiction)
    set_parent = Operation(actions.set_parent, Superior)
    open_doc = Operation(actions.open_department_center, DepartmentCentre)
    open_jic = Operation(open_standing_jic, StandingJic)
    set_weights = Operation(set_weights, Weights, subject="centre")
    activate = Operation(actions.activate, ActivationLevel)
    add_seats = Operation(add_seats, SeatTemplateChoice)
    add_agency = Operation(actions.add_agency, OneAgency)
    remove_agency = Operation(actions.remove_agency, OneAgency)
    set_up = Operation(set_up_eoc, PlaceToSetUp, on_list=True)
    add_usual_agencies = Operation(add_usual_agencies, UsualAgencies)
    invite_colleagues = Operation(invite_colleagues, ColleagueList)


class NewEocMember(NamesPerson, ModelInput):
    class Meta:
        model = EocMember
        fields = ["id", "eoc", "role", *NAMES_PERSON]


@route("eoc-members")
class EocMemberViewSet(RecordViewSet):
    serializer_class = EocMemberSerializer
    filterset_fields = ["eoc", "person"]
    search_fields = ["name"]

    create = Operation(actions.add_member, NewEocMember)
    end = Operation(actions.end_membership, OptionalReason)


@route("eoc-priorities")
class EocPriorityViewSet(RecordViewSet):
    serializer_class = EocPrioritySerializer
    ordering = ["priority"]
    filterset_fields = ["eoc", "incident"]
