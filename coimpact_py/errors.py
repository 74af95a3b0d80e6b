"""Errors that a user can put right. Each message gives the cause and the remedy."""


class CoimpactError(Exception):
    """The command line prints these as one paragraph, without a traceback."""


class InputError(CoimpactError, ValueError):
    """A file, layout, setting or argument cannot be used as it stands."""


class BusyError(CoimpactError):
    """Another writer has the warehouse."""


class BuildError(CoimpactError):
    """A model or a data test failed, so nothing was published."""
