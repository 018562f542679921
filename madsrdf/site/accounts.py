"""Editors' accounts. Each is a file of its own, so that two commands at once cannot lose one another's change."""

import hashlib
import json
import os
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from werkzeug.security import generate_password_hash

from madsrdf.errors import SiteError
from madsrdf.site.directory import EDITORS_FOLDER
from madsrdf.site.flushing import put_in_place

MIN_PASSWORD_LENGTH = 8
MAX_NAME_LENGTH = 100

# These come unseen with pasted text, and would reorder what stands beside a name.
_DIRECTION_MARKS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")


class Account(NamedTuple):
    """An editor's name, and the hash of their password."""

    name: str
    password_hash: str


class Accounts:
    """The accounts of one site."""

    def __init__(self, directory: Path) -> None:
        self._folder = directory / EDITORS_FOLDER

    @property
    def exist(self) -> bool:
        return any(self._folder.glob("*.json"))

    def named(self, name: str) -> Account | None:
        """None for a damaged one too."""
        return _read(self._file(name))

    def listed(self) -> tuple[list[str], list[Path]]:
        """The names in order, and the files that cannot be read."""
        found = {path: _read(path) for path in sorted(self._folder.glob("*.json"))}
        names = sorted((account.name for account in found.values() if account), key=str.casefold)
        return names, [path for path, account in found.items() if not account]

    def spelling(self, name: str) -> str:
        """A name for the log: as its account has it, or else as it was given."""
        account = self.named(name)
        return account.name if account else checked_name(name)

    def new_name(self, name: str) -> str:
        if self._file(name).exists():
            raise SiteError(
                f'"{self.spelling(name)}" has an account already; to change its password, use: madsrdf editors password'
            )
        return checked_name(name)

    def known_name(self, name: str) -> str:
        if not self._file(name).exists():
            raise SiteError(f'no editor is named "{checked_name(name)}"; to see the names, run: madsrdf editors list')
        return self.spelling(name)

    def add(self, name: str, password: str) -> None:
        self._keep(Account(self.new_name(name), hashed(password)))

    def set_password(self, name: str, password: str) -> None:
        self._keep(Account(self.known_name(name), hashed(password)))

    def remove(self, name: str) -> None:
        self._file(self.known_name(name)).unlink()

    def _keep(self, account: Account) -> None:
        self._folder.mkdir(exist_ok=True)
        write_secret(self._file(account.name), json.dumps(account._asdict(), ensure_ascii=False))

    def _file(self, name: str) -> Path:
        return self._folder / f"{key_of(name)}.json"


def checked_name(given: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", _DIRECTION_MARKS.sub("", given)).split())
    categories = set(map(unicodedata.category, name))
    if categories & {"Cc", "Cs"} or "\ufffd" in name:
        raise SiteError("an editor's name cannot have control characters, or text in a wrong encoding")
    if not any(category[0] in "LN" for category in categories):
        raise SiteError("an editor's name needs a letter or a digit")
    if len(name) > MAX_NAME_LENGTH:
        raise SiteError(f"an editor's name can have at most {MAX_NAME_LENGTH} characters")
    return name


def key_of(name: str) -> str:
    """The same whatever a name's case, spacing, width and unseen characters are, and fit to be a file's name."""
    seen = "".join(character for character in name if unicodedata.category(character) != "Cf")
    folded = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", seen).casefold())
    return hashlib.sha256(" ".join(folded.split()).encode(errors="surrogatepass")).hexdigest()[:32]


def hashed(password: str) -> str:
    if len(password) < MIN_PASSWORD_LENGTH:
        raise SiteError(f"a password needs at least {MIN_PASSWORD_LENGTH} characters")
    try:
        return generate_password_hash(password)
    except UnicodeEncodeError:
        raise SiteError("the password is not text in this terminal's encoding") from None


def write_secret(path: Path, text: str) -> None:
    """Only its owner can read the file, and nobody sees it half written."""
    pending = path.with_suffix(".new")
    with open(os.open(pending, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w", encoding="utf-8") as file:
        file.write(text)
    put_in_place(pending, path)


def _read(path: Path) -> Account | None:
    try:
        account = Account(**json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    return account if all(isinstance(text, str) and text for text in account) else None
