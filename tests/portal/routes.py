"""Who may use each route, and which REST route does what a page does. A route that is not listed fails a test."""

import re

from django.urls import URLResolver, get_resolver

from evaluation.columns import COLUMNS

ANYONE, SIGNED_IN = "anyone", "signed in"
ROUND = "those in the round"
PUBLISHED = "coordinators, and participants once it is published"
OWNER = "the laboratory and the coordinators"
OWNER_PUBLISHED = "coordinators, and the laboratory once it is published"
MEMBER = "the laboratory alone"
COORDINATOR = "coordinators"
ANY_COORDINATOR = "coordinators of any programme"

# Each entry is a page with the REST routes that do the same, as page=route+route. Either side may be empty. A
# route's rule holds for all its methods, but for one that is listed by itself, as in POST:tokens.
_TABLE = {
    ANYONE: """=schema =docs =unknown announcements=announcements announcement=announcement verify= set-up=
        shared-record= health= ready=""",
    SIGNED_IN: """home=rounds+me+programmes+laboratories+own-applications tokens=tokens apply=apply
        laboratory-found=POST:laboratories""",
    ROUND: "round=round+notices+evaluations+enrolments+parcels appeals=appeals",
    PUBLISHED: f"""evaluation=changes evaluation-measurand=scores evaluation-participants=participants
        round-charts=scores evaluation-table={"+".join(COLUMNS)} document=report+archive+material-certificate""",
    OWNER: """submission=submission+revisions+attachments+revision-requests results-original=original
        laboratory=laboratory+members laboratory-edit=PATCH:laboratory member-remove=member
        results-enter=PUT:submission results-upload=PUT:submission results-template=submission attachment=attachment
        attachment-remove=DELETE:attachment participant-withdraw=withdrawal participant-return=DELETE:withdrawal
        dispatch-receipt=receipt appeal=corrective-actions appeal-evidence=evidence history=history""",
    OWNER_PUBLISHED: "dashboard=dashboard+certificate+participant-report score=dashboard",
    MEMBER: """results-preview= token-revoke=token participant-consent=consent appeal-new=POST:appeals shares=shares
        share-revoke=share =PUT:corrective-actions laboratory-export=laboratory-export
        laboratory-erase=laboratory-erase""",
    ANY_COORDINATOR: "programme-create=POST:programmes",
    COORDINATOR: """programme=programme programme-edit=PATCH:programme coordinators=coordinators
        coordinator-remove=coordinator laboratories=programme-laboratories
        laboratory-register=POST:programme-laboratories technique-lists=technique-lists
        technique-list-create=POST:technique-lists technique-list=technique-list trends=trends search=search audit=audit
        round-create=programme-rounds round-edit=PATCH:round round-plan=plan round-rules=rules round-open=open
        round-reopen=reopen round-delete=DELETE:round round-close=close
        measurands=definitions+samples measurand-add=POST:definitions measurands-import=POST:definitions
        measurand-edit=definition measurand-remove=DELETE:definition sample-add=POST:samples sample-edit=sample
        sample-remove=DELETE:sample round-techniques=techniques round-method=method
        participants=POST:enrolments enrol=POST:enrolments participant-remove=enrolment participant-extend=extension
        results-import=results applications=applications application-answer=application-answer invite=invitations
        dispatch=POST:parcels dispatch-draw=draw dispatch-items=items dispatch-labels= dispatch-packing=
        items=studies+item-checks study-upload=POST:studies study-remove=study budget=budget hold-out=hold-out
        revision-request=POST:revision-requests revision-cancel=DELETE:revision-requests
        evaluate=evaluate evaluation-progress=job review=concerns+decisions+assigned decision-withdraw=decision
        round-hints=concerns agreement=close-pairs method-trial-new=trials method-trial=trial release=release
        publish=publish documents=documents+report-texts documents-make=POST:documents =appeal-answer""",
}
# Why these pages need no route of their own.
PAGES_ONLY = {
    "verify": "It is a link for people to follow.",
    "shared-record": "It is a link for people to follow.",
    "set-up": "There is no token before it.",
    "health": "It is JSON already.",
    "ready": "It is JSON already.",
    "results-preview": "A dry run does the same.",
    "dispatch-labels": "It prints what parcels/ lists.",
    "dispatch-packing": "It prints what parcels/ lists.",
}
RULES, TWINS = {}, {}
for _rule, _entries in _TABLE.items():
    for _page, _names in (entry.split("=") for entry in _entries.split()):
        TWINS[_page] = _twins = [
            (method, f"api:{name}") for method, _, name in (twin.rpartition(":") for twin in _names.split("+") if twin)
        ]
        RULES |= dict.fromkeys([("", _page)] * bool(_page) + _twins, _rule)


def rule_for(method, name):
    return RULES.get((method, name)) or RULES["", name]


def own_routes(resolver=None, prefix="", namespace=""):
    """Each route's name, pattern and methods, but for those of allauth and the admin, which have tests of their own."""
    for entry in (resolver or get_resolver()).url_patterns:
        if not isinstance(entry, URLResolver):
            view = getattr(entry.callback, "cls", None)
            methods = [name for name in ("GET", "POST", "PUT", "PATCH", "DELETE") if hasattr(view, name.lower())]
            yield f"{namespace}{entry.name}", "/" + prefix + str(entry.pattern), methods or ["GET", "POST"]
        elif entry.namespace != "admin" and getattr(entry.urlconf_module, "__name__", "") != "allauth.urls":
            inner = f"{entry.namespace}:" if entry.namespace else namespace
            yield from own_routes(entry, prefix + str(entry.pattern), inner)


def address(pattern, values):
    return re.sub(r"<\w+:(\w+)>", lambda found: str(values[found[1]]), pattern)
