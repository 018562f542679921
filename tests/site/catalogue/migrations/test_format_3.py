"""A site in format 3 keeps every row, and its log gains a column for editors' names."""

import json
import zipfile
from pathlib import Path

import pytest

from madsrdf.site.summary import Reporter
from madsrdf.site.upgrading import upgrade
from tests.linking.library import TWAIN, Library
from tests.site.catalogue.migrations.test_released_formats import layout, version
from tests.site.sites import rows
from tests.web.editor.cataloguer import Cataloguer, texts


@pytest.fixture
def library(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("format-3.zip")) as archive:
        archive.extractall(tmp_path)
    library = Library(tmp_path / "site")
    assert version(library.site) == 3
    return library


def as_released(library, command):
    return json.loads(library.path.with_name(f"{command}.json").read_text("utf-8"))


def test_the_upgrade_changes_no_row_and_leaves_the_tables_of_a_new_site(library, tmp_path):
    # Full-text tables cannot be read whole, and an upgrade may leave a note in `meta`.
    tables = [name for name in layout(library.site)[0] if not name.endswith("_words") and name != "meta"]

    def everything():
        return {table: rows(library.site, f"SELECT * FROM {table}") for table in tables}

    before = everything()
    assert upgrade(library.path, Reporter())
    assert everything() == before | {"edits": [(*row, "") for row in before["edits"]]}
    assert layout(library.site) == layout(Library(tmp_path / "new").load(TWAIN).site)


def test_its_log_and_links_are_as_they_were(library):
    assert "from format 3 to" in library.links("log").stderr
    assert [row["action"] for row in as_released(library, "log")] == ["link", "link", "undo", "link"]
    assert library.table("log") == [row | {"editor": ""} for row in as_released(library, "log")]
    assert library.table("report") == as_released(library, "report")


def test_its_password_still_signs_in(library):
    runs = texts(Cataloguer(library).open("/links/log"), "//li[@data-run]")
    assert len(runs) == 4 and "browser at 192.0.2.7" in runs[0]


def test_a_dry_run_leaves_the_format_alone(library):
    assert "Would undo 1 change" in library.links("undo", "--dry-run").stderr
    assert version(library.site) == 3
