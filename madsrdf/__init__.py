"""Publish a MARC 21 authority file as linked data. The names in `__all__` are the public API."""

from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from madsrdf.api import read, to_graph, to_mads
    from madsrdf.errors import InputError, MadsrdfError, RecordError, SiteError
    from madsrdf.site.public import Site
    from madsrdf.web.app import create_app

__all__ = [
    "InputError",
    "MadsrdfError",
    "RecordError",
    "Site",
    "SiteError",
    "create_app",
    "read",
    "to_graph",
    "to_mads",
]

_MODULES = {
    "read": "api",
    "to_mads": "api",
    "to_graph": "api",
    "Site": "site.public",
    "create_app": "web.app",
}


def __getattr__(name: str) -> object:
    """Each name is imported on first use, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'madsrdf' has no attribute '{name}'")
    globals()[name] = value = getattr(import_module(f"madsrdf.{_MODULES.get(name, 'errors')}"), name)
    return value
