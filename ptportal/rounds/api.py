from typing import Any

from django.db.models import Prefetch, QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from evaluation.folder.writing import technique_record
from ptportal.accounts.actors import caller
from ptportal.rest.lists import TableView
from ptportal.rounds.models import Round
from ptportal.rounds.queries import access_to, own_participations, techniques_of, visible_rounds


class RoundSerializer(serializers.ModelSerializer):
    programme = serializers.CharField(source="programme.name")
    your_codes = serializers.SerializerMethodField(help_text="The codes under which the caller takes part.")

    class Meta:
        model = Round
        fields: tuple[str, ...] = (
            *("code", "title", "material", "programme", "scheme", "status"),
            *("deadline", "time_zone", "published_version", "your_codes"),
        )

    def get_your_codes(self, round: Any) -> list[str]:
        return [participation.code for participation in round.own]


class AskedMeasurandSerializer(serializers.Serializer):
    sample = serializers.CharField(allow_blank=True)
    measurand = serializers.CharField(source="name")
    unit = serializers.CharField()
    plausible_min = serializers.CharField(allow_blank=True)
    plausible_max = serializers.CharField(allow_blank=True)
    decimals = serializers.CharField(allow_blank=True)


class TechniqueSerializer(serializers.Serializer):
    technique = serializers.CharField()
    name = serializers.CharField()
    abbreviation = serializers.CharField(allow_blank=True)
    group = serializers.CharField(allow_blank=True)


class RoundDetailSerializer(RoundSerializer):
    measurands = serializers.SerializerMethodField()
    techniques = serializers.SerializerMethodField()

    class Meta(RoundSerializer.Meta):
        fields = (
            *RoundSerializer.Meta.fields,
            "instructions",
            "measurands",
            "techniques",
            "preparations",
            "replicates",
            "technique_required",
            "attachment_required",
            "accepts_late",
            *("matrix", "preparation", "checks", "methods", "apply_by", "dispatch_on", "report_by", "announced"),
            *("remind_days", "closes_itself", "samples_each", "preliminary_version"),
        )

    @extend_schema_field(AskedMeasurandSerializer(many=True))
    def get_measurands(self, round: Round) -> Any:
        return AskedMeasurandSerializer(self.context["access"].measurands(), many=True).data

    @extend_schema_field(TechniqueSerializer(many=True))
    def get_techniques(self, round: Round) -> list[dict[str, str]]:
        return [technique_record(technique) for technique in techniques_of(round)]


def round_response(request: Request, code: str, status: int = 200) -> Response:
    access = access_to(caller(request), code)
    access.round.own = access.own  # type: ignore[attr-defined]
    return Response(RoundDetailSerializer(access.round, context={"access": access}).data, status)


@extend_schema_view(get=extend_schema(summary="The rounds that you coordinate or take part in"))
class RoundList(TableView):
    serializer_class = RoundSerializer
    table = "rounds"

    def get_queryset(self) -> QuerySet[Round]:
        user = caller(self.request)
        return visible_rounds(user).prefetch_related(Prefetch("participations", own_participations(user), "own"))


class RoundDetail(APIView):
    @extend_schema(summary="A round, with what it asks for", responses=RoundDetailSerializer)
    def get(self, request: Request, code: str) -> Response:
        return round_response(request, code)


urlpatterns = [
    path("rounds/", RoundList.as_view(), name="rounds"),
    path("rounds/<str:code>/", RoundDetail.as_view(), name="round"),
]
