from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.operations.safety.casualties.models import Hospital, Patient

HOSPITAL_FIELDS = ["name", "immediate", "delayed", "minor"]


class HospitalSerializer(RecordSerializer):
    class Meta:
        model = Hospital
        fields = ["incident", *HOSPITAL_FIELDS]


class PatientSerializer(RecordSerializer):
    class Meta:
        model = Patient
        fields = ["incident", "tag", "category", "status", "treatment_area", "ambulance"]
        fields += ["hospital", "triaged_at", "left_at"]


class TriageCountSerializer(serializers.Serializer[Any]):
    category = serializers.CharField()
    triaged = serializers.IntegerField(help_text="Tagged, and not yet in treatment.")
    in_treatment = serializers.IntegerField()
    transported = serializers.IntegerField()
    discharged = serializers.IntegerField()
    total = serializers.IntegerField()


class LoadSerializer(serializers.Serializer[Any]):
    category = serializers.CharField()
    sent = serializers.IntegerField()
    capacity = serializers.IntegerField(allow_null=True)


class HospitalLoadSerializer(serializers.Serializer[Any]):
    hospital = HospitalSerializer()
    loads = LoadSerializer(many=True)


class CasualtiesSerializer(serializers.Serializer[Any]):
    counts = TriageCountSerializer(many=True)
    hospitals = HospitalLoadSerializer(many=True)
