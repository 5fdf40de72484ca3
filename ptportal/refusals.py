"""Why an action or a query says no. Pages, REST and the command line each show these in their own way."""


class Refusal(Exception):
    """The message is for the user. `field` names the input that it is about, if any."""

    status = 400

    def __init__(self, message: object = "", field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field


class Invalid(Refusal):
    """The input is wrong."""


class NotAllowed(Refusal):
    """The user knows of the thing, but may not do this to it."""

    status = 403


class NotFound(Refusal):
    """It does not exist, or the user may not know that it does."""

    status = 404


class Conflict(Refusal):
    """Not in the present state of things."""

    status = 409


class Unavailable(Refusal):
    """The server cannot do it now, through no fault of the user's."""

    status = 503
