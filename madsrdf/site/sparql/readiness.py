"""Why a site has no snapshot to query."""

from pathlib import Path

from madsrdf.errors import NoStoreError, SiteBusyError
from madsrdf.site.lock import locked

_RETRY_SECONDS = 30


def is_being_built(directory: Path) -> bool:
    """Of a site that lacks its snapshot. Every writer goes on to build one, so it is enough that one is at work."""
    try:
        with locked(directory, patience=0):
            return False
    except SiteBusyError:
        return True
    except OSError:  # a read-only copy
        return False


def why_missing(directory: Path) -> NoStoreError:
    if is_being_built(directory):
        return NoStoreError("the site's triple store is still being built; try again later", _RETRY_SECONDS)
    return NoStoreError()
