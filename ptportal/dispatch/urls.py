from django.urls import include, path

from ptportal.dispatch import views

in_round = [
    path("", views.dispatch, name="dispatch"),
    path("draw/", views.draw, name="dispatch-draw"),
    path("items/", views.describe, name="dispatch-items"),
    path("labels/", views.labels, name="dispatch-labels"),
    path("packing-list/", views.packing_list, name="dispatch-packing"),
    path("receipt/", views.receipt, name="dispatch-receipt"),
]
urlpatterns = [path("rounds/<str:code>/dispatch/", include(in_round))]
