"""Naming the file on whose disk a write has failed."""

import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def writing_to(place: str | os.PathLike[str]) -> Iterator[None]:
    """The error of a write names no file, so without this its message would blame another disk, or none."""
    try:
        yield
    except OSError as error:
        error.filename = error.filename or os.fspath(place)
        raise
