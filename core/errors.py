"""The ways in which a job can end early without being a bug."""

from collections.abc import Sequence


class InputError(ValueError):
    """A problem that the user can mend. The message names the cause, the place and the fix.

    `option` is the name of the setting or reading choice that settles it, if there is one. The
    message does not spell it as `--option`: the command line adds that, and the window marks the
    field instead.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class Question(InputError):
    """A file can be read in more than one way. `choices` are (value of `option`, label) pairs."""

    def __init__(self, message: str, option: str, choices: Sequence[tuple[str, str]]) -> None:
        super().__init__(message, option)
        self.choices = tuple(choices)


class Cancelled(Exception):
    """Raised by a progress callback to stop the job that called it."""
