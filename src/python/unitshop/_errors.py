"""What the package raises, and the check of keywords."""

from collections.abc import Mapping

from . import _core


class InvalidInput(ValueError):
    """A bad argument or file. The message names the place and the cause, and counts jobs and items from 1."""


class Fault(RuntimeError):
    """A fault in unitshop itself, such as a disagreement of its two checkers. Please report it."""


class ReadWarning(UserWarning):
    """A file or a time can be read, but may not mean what it is read as. The message names the remedy."""


def require_known(options: object, known: type) -> None:
    """Refuses a keyword that the TypedDict `known` lacks, since a misspelt option would silently do nothing."""
    if not isinstance(options, Mapping):
        raise InvalidInput(f"{known.__name__.lower()}: expected a dict, not {type(options).__name__}")
    for keyword in options:
        if keyword not in known.__annotations__:
            _core.refuse_word("keyword", keyword, list(known.__annotations__))
