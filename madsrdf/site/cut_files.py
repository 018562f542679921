"""Whether a file of lines may have been cut short, so that `--replace` cannot take it as the whole truth."""

from collections.abc import Iterable

from madsrdf.errors import RecordError
from madsrdf.marc import reading
from madsrdf.marc.raw_records import IN_A_LINE, RawRecord
from madsrdf.marc.repair import repaired
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.summary import place_of


def sign_of_a_cut(raw: RawRecord, is_rejected: bool, database: Database, versions: Iterable[int]) -> str:
    """For a record that has an `ending`. `versions` are the site's records with its number, before it replaces one."""
    if raw.ending == IN_A_LINE:
        return f"{place_of(raw)} ends in the middle of a line"
    if is_rejected:
        return f"{place_of(raw)} ends its file and is rejected"
    tags = _tags(raw)
    for stored in stored_sources(database, versions):
        for old in (_tags(one.raw) for one in (stored, *stored.parallels)):
            if len(old) > len(tags) and old[: len(tags)] == tags:
                return f"{place_of(raw)} ends its file and lacks the last fields that it had"
    return ""


def _tags(raw: RawRecord) -> list[str]:
    try:
        return (
            [field.tag for field in repaired(reading.parse(raw, []), []).fields] if raw.form in reading.PARSERS else []
        )
    except RecordError:
        return []
