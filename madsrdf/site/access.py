"""Signing in, with an account or with the site's shared password, and the sessions of those who have."""

import hashlib
import secrets
import time
from contextlib import suppress
from pathlib import Path

from werkzeug.security import check_password_hash

from madsrdf.errors import SiteError
from madsrdf.site.accounts import Accounts, hashed, write_secret
from madsrdf.site.directory import PASSWORD_FILE, SESSIONS_FOLDER

SESSION_SECONDS = 8 * 3600


class Access:
    """Who may edit a site's links. Whoever gives the shared password has the empty name."""

    def __init__(self, directory: Path) -> None:
        self.accounts = Accounts(directory)
        self._password = directory / PASSWORD_FILE
        self._sessions = directory / SESSIONS_FOLDER

    def _hash(self, name: str) -> str:
        if name:
            account = self.accounts.named(name)
            return account.password_hash if account else ""
        try:
            return self._password.read_text(encoding="ascii").strip()
        except (OSError, ValueError):
            return ""

    @property
    def has_password(self) -> bool:
        return bool(self._hash(""))

    @property
    def allows_editing(self) -> bool:
        return self.has_password or self.accounts.exist

    def set_password(self, password: str) -> None:
        write_secret(self._password, hashed(password))

    def remove_password(self) -> None:
        self._password.unlink(missing_ok=True)

    def sign_in(self, password: str, name: str = "") -> str | None:
        """A new session's token, if the password is right."""
        if not (known := self._hash(name)):
            hashed("a name that nobody has takes as long to refuse as a wrong password")
            return None
        try:
            if not check_password_hash(known, password):
                return None
        except ValueError:
            if name:  # an error would tell that the name exists
                return None
            raise SiteError("the stored password is damaged; set it again with: madsrdf password") from None
        self._sessions.mkdir(exist_ok=True)
        for old in self._sessions.iterdir():
            if not _is_fresh(old):
                old.unlink(missing_ok=True)
        token, spelling = secrets.token_urlsafe(32), name and self.accounts.spelling(name)
        self._session(token).write_bytes(f"{_digest(known + token)} {spelling}".encode())
        return token

    def sign_out(self, token: str) -> None:
        self._session(token).unlink(missing_ok=True)

    def editor_of(self, token: str) -> str | None:
        """Who has this session, if it lasts. It is tied to their password, and so ends when that changes or goes."""
        if token and _is_fresh(session := self._session(token)):
            with suppress(OSError, ValueError):
                proof, _, name = session.read_bytes().decode().partition(" ")
                if (known := self._hash(name)) and proof == _digest(known + token):
                    return name
        return None

    def _session(self, token: str) -> Path:
        return self._sessions / _digest(token)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _is_fresh(session: Path) -> bool:
    with suppress(OSError):
        return time.time() - session.stat().st_mtime < SESSION_SECONDS
    return False
