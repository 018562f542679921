from contextlib import closing

import pytest

from madsrdf import Site
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue import sorting, transactions
from madsrdf.site.catalogue.tables import authorities, meta
from tests.site.sites import rows, saved, topics

SCHEMA = "SELECT name, sql FROM sqlite_master ORDER BY name"


def test_keys_that_are_added_and_removed_meanwhile_end_in_the_real_table(tmp_path):
    with transactions.scratch(tmp_path) as database:
        with sorting.sorted_after(database, sorting.KEYS_AND_NAMES):
            authorities.add_keys(database, [("zebra", 3, "50zebra", 1), ("ass", 3, "50ass", 2), ("7", 0, "", 2)])
            authorities.remove_keys(database, 2, [("ass", 3, "50ass")])
            assert database.execute("SELECT * FROM main.keys").fetchall() == []
        assert database.execute("SELECT * FROM main.keys").fetchall() == [("7", 0, "", 2), ("zebra", 3, "50zebra", 1)]
        assert database.execute("SELECT * FROM sqlite_temp_master").fetchall() == []


def test_a_want_of_room_names_the_folder_for_temporary_files(tmp_path):
    with transactions.scratch(tmp_path) as database, pytest.raises(catalogue.DatabaseError, match=r"full.*TMPDIR"):
        database.execute("PRAGMA temp.max_page_count = 20").fetchall()
        with sorting.sorted_after(database, sorting.KEYS_AND_NAMES):
            authorities.add_keys(database, [("heading" * 20, 3, "", record) for record in range(5000)])


def test_a_first_load_and_a_rebuild_leave_every_index_in_place(tmp_path):
    with closing(catalogue.create(tmp_path / "empty")) as database:
        schema = database.execute(SCHEMA).fetchall()
    site = Site(tmp_path / "site")
    site.load(saved(tmp_path / "in.mrk", *topics(3)))
    assert rows(site, SCHEMA) == schema
    site.rebuild()
    assert rows(site, SCHEMA) == schema


def test_others_can_read_a_new_catalogue_while_more_than_its_cache_is_written(tmp_path):
    with transactions.scratch(tmp_path) as database:
        catalogue.limit_cache(database, 1)
        meta.put(database, "note", "before")
        with transactions.held_in_memory(database):
            meta.put(database, "note", "long" * 2**20)
            with transactions.reading_at(catalogue.path_of(database)) as other:
                assert meta.get(other, "note") == "before"
        with transactions.reading_at(catalogue.path_of(database)) as other:
            assert len(meta.get(other, "note")) == 2**22
