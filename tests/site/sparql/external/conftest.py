import pytest

from madsrdf.site.sparql.external.client import PASSWORD_VARIABLE
from tests.virtuoso import PASSWORD, Virtuoso


@pytest.fixture(autouse=True)
def password(monkeypatch):
    monkeypatch.setenv(PASSWORD_VARIABLE, PASSWORD)


@pytest.fixture(scope="package")
def virtuoso(tmp_path_factory):
    with Virtuoso(tmp_path_factory.mktemp("virtuoso")).up() as started:
        yield started
