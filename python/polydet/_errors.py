"""Exceptions and warnings."""


class InputError(ValueError):
    """Bad input or a bad keyword. For a fault in a text, `line` and `column` count from 1."""

    def __init__(self, message: str, place: tuple[int, int] | None = None) -> None:
        super().__init__(message)
        self.line = place[0] if place else None
        self.column = place[1] if place else None


class FileError(OSError):
    """A file could not be read or written."""


class LimitError(Exception):
    """The problem is past a stated limit. The message gives the limit, the size asked for and what to try."""


class RangeError(LimitError, OverflowError):
    """A number was asked for as a double, and lies outside a double's range."""


class Note(UserWarning):
    """A remark on how an input was read, or on how far a result can be trusted."""


for _kind in (InputError, FileError, LimitError, RangeError, Note):
    _kind.__module__ = "polydet"
