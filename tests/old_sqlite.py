"""Running a Python child process on an old build of SQLite."""

import os

import pytest

from tests.optional import OLD_SQLITES, sqlite_library

needs_old_sqlite = pytest.mark.needs("shared-sqlite", "old-sqlite")


def environment_with_sqlite(version):
    # Python's module may ask for sqlite3_deserialize, which old builds lack, so the usual library comes second.
    return os.environ | {"LD_PRELOAD": f"{OLD_SQLITES[version] / 'lib/libsqlite3.so.0'} {sqlite_library()}"}
