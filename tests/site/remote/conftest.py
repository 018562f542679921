import pytest

from madsrdf import Site
from madsrdf.site.remote import client


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that the client would have slept."""
    slept = []
    monkeypatch.setattr(client, "sleep", slept.append)
    return slept


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path / "site")
