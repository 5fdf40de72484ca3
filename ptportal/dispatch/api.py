from typing import Any

from rest_framework import serializers
from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.dispatch import actions, queries
from ptportal.dispatch.forms import DrawForm, ItemsForm, ReceiptForm
from ptportal.dispatch.models import Shipment
from ptportal.rest.bodies import cleaned, filled
from ptportal.rest.routes import PARTICIPANT, Routes, shape, text
from ptportal.rounds.api.lifecycle import coordinated, participation_in
from ptportal.rounds.models import Item, Participation
from ptportal.rounds.queries import access_to

routes = Routes("Dispatch", "rounds/<str:code>/")
ShipmentShape = shape("Shipment", Shipment, "sent_at carrier tracking status note reported_at")
ItemShape = shape(
    "Item",
    Item,
    "number area load remark",
    item=text("name"),
    sample=text("known_as", help_text="The label again, unless you coordinate."),
)
Parcel = shape(
    "Parcel",
    Participation,
    "laboratory",
    participant=text("code"),
    items=ItemShape(many=True),
    shipments=ShipmentShape(many=True),
)


class DispatchSerializer(serializers.Serializer):
    carrier = serializers.CharField(required=False, allow_blank=True, max_length=100)
    parcels = serializers.DictField(
        child=serializers.CharField(allow_blank=True, max_length=100), help_text="Tracking numbers by code."
    )


@routes.listing(
    "parcels/",
    "parcels",
    "Items and shipments: all for a coordinator, else your own",
    of=Parcel,
    filters={"participant": "code"},
)
def parcels(request: Request, code: str) -> Any:
    access = access_to(caller(request), code)
    listed = sorted(queries.parcels(access), key=lambda parcel: parcel.code)
    for item in (item for parcel in listed for item in parcel.items.all()):
        vars(item)["known_as"] = item.sample.name if access.coordinates else item.name
    return listed


@routes.post(
    "parcels/",
    "parcels",
    "Record a dispatch, or a replacement",
    body=DispatchSerializer,
    example={"carrier": "Post", "parcels": {"K482": "RR123"}},
)
def dispatch(request: Request, code: str) -> None:
    round, body = coordinated(request, code), DispatchSerializer(data=request.data)
    body.is_valid(raise_exception=True)
    actions.dispatch_items(round, **body.validated_data, actor=caller(request))


@routes.put(
    "parcels/receipt/",
    "receipt",
    "Confirm receipt, or report loss or damage",
    body=ReceiptForm,
    example={"status": "received"},
    query=[PARTICIPANT],
)
def receipt(request: Request, code: str) -> None:
    actions.report_on_shipment(
        participation_in(request, code), **cleaned(request, ReceiptForm()), actor=caller(request)
    )


@routes.post("draw/", "draw", "Draw who gets which samples", body=DrawForm, example={"samples_each": 2})
def draw(request: Request, code: str) -> None:
    actions.draw_samples(coordinated(request, code), **cleaned(request, DrawForm()), actor=caller(request))


@routes.patch(
    "items/",
    "items",
    "Set the items' own data",
    body=ItemsForm,
    example={"rows": [{"participant": "K482", "load": "0.41 mg"}]},
)
def describe(request: Request, code: str) -> None:
    actions.describe_items(coordinated(request, code), filled(request, ItemsForm()).read_table(), actor=caller(request))


urlpatterns = routes.patterns()
