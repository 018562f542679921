import pytest

from madsrdf.site import accounts
from tests.linking.library import PASSWORD, Library
from tests.web.editor.cataloguer import Cataloguer


@pytest.fixture
def quick_passwords(monkeypatch):
    slow_hash = accounts.generate_password_hash
    monkeypatch.setattr(accounts, "generate_password_hash", lambda password: slow_hash(password, "pbkdf2:sha256:10"))


@pytest.fixture
def signed_in(tmp_path, quick_passwords):
    """Makes a site of some records, looks for links by heading, and gives it with a cataloguer who has signed in."""

    def made(*records, files=(), by_heading=True):
        library = Library(tmp_path / "site")
        library.configure('withhold = ["700$u"]')
        library.site.load(*files) if files else library.load(*records)
        if by_heading:
            library.links("auto", "--by-heading")
        library.run("password", input=PASSWORD + "\n")
        return library, Cataloguer(library)

    return made
