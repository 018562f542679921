"""The addresses of cancelled numbers, which lead to the records that absorbed them."""

from madsrdf.mads.model.authority_file import CANCELLED_NUMBER
from madsrdf.site.catalogue.tables import paths
from madsrdf.site.read.view import View
from madsrdf.standards.iris import encoded_segment


def cancelled_paths(view: View) -> list[str]:
    """Those that no record has itself. Some may lead nowhere, since a deprecated record absorbs nothing."""
    found = {
        f"authorities/{scheme}/{encoded_segment(key.removeprefix('lccn:'))}"
        for key, path in paths.keys_in_role(view.database, CANCELLED_NUMBER)
        for scheme in (path.split("/")[1], view.profile.numbers.scheme_of(key))
        if scheme and key.startswith("lccn:")
    }
    return sorted(path for path in found if not view.record(path))
