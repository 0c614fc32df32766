"""The exceptions that are no fault of the program."""


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show to the user as it is."""


class Cancelled(Exception):
    """The user cancelled work that has no partial result."""
