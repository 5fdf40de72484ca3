"""Who may use each route. A route that is not listed here fails the walk in test_access.py."""

import re

from django.urls import URLResolver, get_resolver

ANYONE, SIGNED_IN = "anyone", "signed in"
ROUND = "those in the round"
PUBLISHED = "coordinators, and participants once it is published"
OWNER = "the laboratory and the coordinators"
OWNER_PUBLISHED = "coordinators, and the laboratory once it is published"
MEMBER = "the laboratory alone"
COORDINATOR = "coordinators"
NOBODY = "none of these roles"

_RULES = {
    ANYONE: "api:schema api:docs api:unknown verify announcements announcement set-up shared-record",
    SIGNED_IN: "home tokens api:rounds apply laboratory-found",
    ROUND: "round api:round api:evaluations appeals",
    PUBLISHED: """evaluation evaluation-measurand evaluation-participants evaluation-table
        api:measurands api:scores api:participants api:groups api:tests api:usage
        api:homogeneity api:stability api:precision api:uncertainty api:data-sets api:material-certificate
        round-charts document api:report api:archive""",
    OWNER: """submission results-original laboratory laboratory-edit member-remove results-enter results-upload
        results-template attachment attachment-remove participant-withdraw participant-return api:submission
        dispatch-receipt appeal appeal-evidence history""",
    OWNER_PUBLISHED: "dashboard score api:certificate api:participant-report",
    MEMBER: "results-preview token-revoke participant-consent appeal-new shares share-revoke",
    COORDINATOR: """programme programme-edit coordinators coordinator-remove laboratories laboratory-register
        technique-lists technique-list-create technique-list round-create round-edit round-open round-reopen
        round-delete round-close measurands measurand-add measurands-import measurand-edit measurand-remove
        sample-add sample-edit sample-remove round-techniques round-method participants enrol participant-remove
        evaluate evaluation-progress publish decision-withdraw method-trial-new method-trial
        items study-upload study-remove budget hold-out revision-request revision-cancel
        review agreement release round-rules participant-extend results-import round-hints documents documents-make
        round-plan applications application-answer invite dispatch dispatch-draw dispatch-items dispatch-labels
        dispatch-packing trends search audit
        api:close api:evaluate api:job api:decisions api:publish""",
}
RULES = {name: rule for rule, names in _RULES.items() for name in names.split()}
# Any coordinator may start a programme.
RULES["programme-create"] = "any coordinator"


def own_routes(resolver=None, prefix="", namespace=""):
    """Each route's name and pattern, but for those of allauth and the admin, which have tests of their own."""
    for entry in (resolver or get_resolver()).url_patterns:
        if not isinstance(entry, URLResolver):
            yield f"{namespace}{entry.name}", "/" + prefix + str(entry.pattern)
        elif entry.namespace != "admin" and getattr(entry.urlconf_module, "__name__", "") != "allauth.urls":
            yield from own_routes(
                entry, prefix + str(entry.pattern), f"{entry.namespace}:" if entry.namespace else namespace
            )


def address(pattern, values):
    return re.sub(r"<\w+:(\w+)>", lambda found: str(values[found[1]]), pattern)
