"""Where the checker that is proved in Coq is."""

import os
import pathlib

from . import _core
from ._errors import InvalidInput


def find_verifier() -> pathlib.Path | None:
    """The unitshop-verify that `verify` would run: the one that came in the wheel, or else the one in PATH."""
    own = pathlib.Path(__file__).resolve().parent / "bin" / "unitshop-verify"
    return own if os.access(own, os.X_OK) else _core.find_verifier()


def verifier_for(named: object) -> object:
    """The program that the caller `named`, or else the one that is found."""
    found = find_verifier() if named is None else named
    if found is None:
        raise InvalidInput(
            "there is no verifier: this package was built from source, which leaves unitshop-verify out, and it is not "
            "in PATH. Install the wheel that `./run wheel` builds, or run proofs/build and name the program with "
            "verifier="
        )
    return found
