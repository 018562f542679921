"""Signing in, and the guards of an editor's pages and forms. Editing is off until the operator sets a password."""

import hashlib
import hmac
import secrets
from typing import NamedTuple

from flask import Blueprint, Response, abort, current_app, g, render_template, request
from werkzeug.exceptions import TooManyRequests

from madsrdf.site.access import SESSION_SECONDS
from madsrdf.web.http.throttle import FAILURE_SECONDS, Throttle
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import href, services

blueprint = Blueprint("editing", __name__)

COOKIE = "madsrdf_session"

TOKEN = {"token": "The form's token against cross-site requests."}


class Editor(NamedTuple):
    """Whether this request may edit links, and the token for its forms."""

    is_possible: bool
    is_signed_in: bool
    token: str


blueprint.record_once(lambda state: state.app.extensions.update(throttle=Throttle()))


def editor() -> Editor:
    known: Editor | None = g.get("editor")
    if known is None:
        access, cookie = services().access, request.cookies.get(COOKIE, "")
        is_possible = not services().settings.read_only and access.has_password
        known = g.editor = Editor(is_possible, is_possible and access.is_signed_in(cookie), _form_token(cookie))
        g.is_private = g.get("is_private") or known.is_signed_in
    return known


def _form_token(cookie: str) -> str:
    """Another site can make the browser send the cookie, but cannot read it to work this out."""
    return hashlib.sha256(f"form {cookie}".encode()).hexdigest() if cookie else ""


def _require_editing() -> None:
    if not editor().is_possible:
        abort(403, "Editing is off. The site's operator turns it on with: madsrdf password")


def require_editor() -> None:
    _require_editing()
    if editor().is_signed_in:
        return
    if request.method == "POST":
        abort(403, "Sign in to change links.")
    abort(see(href("sign-in", next=f"{request.path[1:]}?{request.query_string.decode('latin-1')}")))


def require_own_form() -> None:
    is_cross_site = request.headers.get("Sec-Fetch-Site", "same-origin") not in ("same-origin", "none")
    expected, given = editor().token, request.form.get("token", "")
    if is_cross_site or not expected or not hmac.compare_digest(expected.encode(), given.encode()):
        abort(403, "This form has expired, or came from another site. Go back, reload the page and try again.")


def see(location: str) -> Response:
    g.is_private = True
    return Response(status=303, headers={"Location": location}, mimetype="text/plain")


def _with_cookie(response: Response, value: str) -> Response:
    g.is_private = True
    seconds = SESSION_SECONDS if value else 0
    response.set_cookie(COOKIE, value, seconds, path=href(), secure=request.is_secure, httponly=True, samesite="Lax")
    return response


def next_page() -> str:
    """Only ever a page of this site."""
    path = request.values.get("next", "")
    return path if path[:1].isalpha() and path.isascii() and path.isprintable() and len(path) < 2000 else ""


def _sign_in_page(status: int = 200, message: str = "") -> Response:
    cookie = request.cookies.get(COOKIE) or secrets.token_urlsafe(32)
    page = render_template("sign_in.html", token=_form_token(cookie), next=next_page(), message=message)
    return _with_cookie(Response(page, status), cookie)


@blueprint.get("/sign-in")
@described(HTML, next="The page to go on to.")
def sign_in_form() -> Response:
    """The form on which an editor gives the password."""
    _require_editing()
    return _sign_in_page()


@blueprint.post("/sign-in")
@described([], 303, password="The site's password.", next="The page to go on to.", **TOKEN)
def sign_in() -> Response:
    """Begin a session."""
    _require_editing()
    require_own_form()
    throttle: Throttle = current_app.extensions["throttle"]
    if not throttle.attempt(request.remote_addr or ""):
        message = f"Too many wrong passwords. Try again in {FAILURE_SECONDS // 60} minutes."
        raise TooManyRequests(message, retry_after=FAILURE_SECONDS)
    session = services().access.sign_in(request.form.get("password", ""))
    if session is None:
        return _sign_in_page(403, "That is not the password.")
    throttle.forgive(request.remote_addr or "")
    return _with_cookie(see(href(next_page() or "links")), session)


@blueprint.post("/sign-out")
@described([], 303, **TOKEN)
def sign_out() -> Response:
    """End the session."""
    require_own_form()
    services().access.sign_out(request.cookies[COOKIE])
    return _with_cookie(see(href()), "")
