"""Building the triple store of a site whose records are published already, if it has none or a damaged one."""

from contextlib import closing, suppress
from pathlib import Path

from madsrdf.errors import SiteError, cause_of
from madsrdf.site import damage
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue.database import Database, DatabaseError
from madsrdf.site.catalogue.tables import meta
from madsrdf.site.load.workers import Workers
from madsrdf.site.lock import locked
from madsrdf.site.settings import read_settings
from madsrdf.site.sparql import building, snapshots, soundness
from madsrdf.site.summary import Reporter
from madsrdf.site.writing import tidy

# They only write the text that the one process with the store reads, so more would wait for it.
_MOST_WORKERS = 2


def lacks_store(directory: Path) -> bool:
    with closing(catalogue.connect(directory)) as database:
        return _lacking(directory, database) is not None


def _lacking(directory: Path, database: Database) -> Path | None:
    name = meta.get(database, meta.SNAPSHOT)
    snapshot = directory / snapshots.FOLDER / name
    if not (name and read_settings(directory).embedded_store):
        return None
    return None if snapshots.is_present(snapshot) and not soundness.fault(snapshot) else snapshot


def index(directory: Path, reporter: Reporter, workers: int) -> bool:
    """Returns whether the site lacked its store. It changes nothing in the catalogue, so a replica may do it too."""
    if not lacks_store(directory):
        return False
    try:
        with locked(directory), closing(catalogue.connect(directory)) as database:
            tidy(directory)
            try:
                if (snapshot := _lacking(directory, database)) and (profile := meta.stored_profile(database)):
                    if snapshots.is_present(snapshot):
                        reporter.warning(building.remaking(soundness.fault(snapshot)))
                    with Workers(min(workers, _MOST_WORKERS)) as sharing:
                        building.build_snapshot(snapshot, database, profile, reporter, sharing)
            finally:
                with suppress(OSError, DatabaseError, SiteError):
                    tidy(directory)
    except (DatabaseError, OSError) as error:
        if catalogue.is_damage(error):
            raise damage.explained(directory, error) from None
        raise SiteError(f"the triple store of {directory} could not be built: {cause_of(error)}") from None
    return True
