"""The editing password, and the sessions of those who have given it."""

import hashlib
import os
import secrets
import time
from contextlib import suppress
from pathlib import Path

from werkzeug.security import check_password_hash, generate_password_hash

from madsrdf.errors import SiteError
from madsrdf.site.directory import PASSWORD_FILE, SESSIONS_FOLDER

MIN_PASSWORD_LENGTH = 8
SESSION_SECONDS = 8 * 3600


class Access:
    """Who may edit a site's links."""

    def __init__(self, directory: Path) -> None:
        self._password = directory / PASSWORD_FILE
        self._sessions = directory / SESSIONS_FOLDER

    def _hash(self) -> str:
        try:
            return self._password.read_text(encoding="ascii").strip()
        except (OSError, ValueError):
            return ""

    @property
    def has_password(self) -> bool:
        return bool(self._hash())

    def set_password(self, password: str) -> None:
        if len(password) < MIN_PASSWORD_LENGTH:
            raise SiteError(f"a password needs at least {MIN_PASSWORD_LENGTH} characters")
        pending = self._password.with_suffix(".new")
        with open(os.open(pending, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w", encoding="ascii") as file:
            file.write(generate_password_hash(password))
        os.replace(pending, self._password)

    def remove_password(self) -> None:
        self._password.unlink(missing_ok=True)

    def sign_in(self, password: str) -> str | None:
        """A new session's token, if the password is right."""
        try:
            if not self.has_password or not check_password_hash(self._hash(), password):
                return None
        except ValueError:
            raise SiteError("the stored password is damaged; set it again with: madsrdf password") from None
        self._sessions.mkdir(exist_ok=True)
        for old in self._sessions.iterdir():
            if not _is_fresh(old):
                old.unlink(missing_ok=True)
        token = secrets.token_urlsafe(32)
        self._session(token).touch()
        return token

    def sign_out(self, token: str) -> None:
        self._session(token).unlink(missing_ok=True)

    def is_signed_in(self, token: str) -> bool:
        return bool(token) and self.has_password and _is_fresh(self._session(token))

    def _session(self, token: str) -> Path:
        """The name depends on the password, so a new password ends every session."""
        return self._sessions / hashlib.sha256((self._hash() + token).encode()).hexdigest()


def _is_fresh(session: Path) -> bool:
    with suppress(OSError):
        return time.time() - session.stat().st_mtime < SESSION_SECONDS
    return False
