"""Signing in, and the guards of an editor's pages and forms. Editing is off until someone can sign in."""

import hashlib
import hmac
import secrets
from typing import NamedTuple

from flask import Blueprint, Response, abort, current_app, g, render_template, request

from madsrdf.site.access import SESSION_SECONDS
from madsrdf.site.accounts import MAX_NAME_LENGTH, key_of
from madsrdf.web.editor.returning import address_of, next_page, page_of_the_form, this_page
from madsrdf.web.http.negotiation import best
from madsrdf.web.http.throttle import FAILURE_SECONDS, Throttle
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import href, services

blueprint = Blueprint("editing", __name__)

COOKIE = "madsrdf_session"

TOKEN = {"token": "The form's token against cross-site requests."}

_EXPIRED = {
    "session": "Your session has ended, so nothing was changed. Sign in to go back to the page, and try again.",
    "form": "The form had expired, or your browser refuses this site’s cookie. Please sign in again.",
}


class Editor(NamedTuple):
    """Whether this request may edit links, the token for its forms, and the name of the account if it has one."""

    is_possible: bool
    is_signed_in: bool
    token: str
    name: str


blueprint.record_once(lambda state: state.app.extensions.update(throttle=Throttle()))


def editor() -> Editor:
    known: Editor | None = g.get("editor")
    if known is None:
        access, cookie = services().access, request.cookies.get(COOKIE, "")
        is_possible = not services().settings.read_only and access.allows_editing
        name = access.editor_of(cookie) if is_possible else None
        known = g.editor = Editor(is_possible, name is not None, _form_token(cookie), name or "")
        g.is_private = g.get("is_private") or known.is_signed_in
    return known


@blueprint.app_template_global()
def sign_in_href() -> str:
    """For a link to the sign-in form that leads back to this page."""
    return href("sign-in", next=this_page())


@blueprint.after_app_request
def _varying(response: Response) -> Response:
    """A browser that has kept a visitor's page would otherwise show it again after signing in."""
    if "editor" in g and editor().is_possible:
        response.vary.add("Cookie")
    return response


def _form_token(cookie: str) -> str:
    """Another site can make the browser send the cookie, but cannot read it to work this out."""
    return hashlib.sha256(f"form {cookie}".encode()).hexdigest() if cookie else ""


def _require_editing() -> None:
    if not editor().is_possible:
        abort(403, "Editing is off. The site's operator turns it on with: madsrdf editors add NAME")


def require_editor() -> None:
    _require_editing()
    if editor().is_signed_in:
        return
    if request.method != "POST":
        abort(see(sign_in_href()))
    if _is_from_a_browser():
        abort(see(href("sign-in", next=page_of_the_form(), expired="session")))
    abort(403, "Nothing was changed. Sign in to change links.")


def _is_from_a_browser() -> bool:
    """A script would take a redirection for success."""
    return best(request.headers.get("Accept", ""), ("text/plain", "text/html")) == "text/html"


def _is_own_form() -> bool:
    is_cross_site = request.headers.get("Sec-Fetch-Site", "same-origin") not in ("same-origin", "none")
    expected, given = editor().token, request.form.get("token", "")
    return not is_cross_site and bool(expected) and hmac.compare_digest(expected.encode(), given.encode())


def require_own_form() -> None:
    if not _is_own_form():
        abort(403, "This form has expired, or came from another site. Go back, reload the page and try again.")


def see(location: str) -> Response:
    g.is_private = True
    return Response(status=303, headers={"Location": location}, mimetype="text/plain")


def _with_cookie(response: Response, value: str) -> Response:
    g.is_private = True
    seconds = SESSION_SECONDS if value else 0
    response.set_cookie(COOKIE, value, seconds, path=href(), secure=request.is_secure, httponly=True, samesite="Lax")
    return response


def _sign_in_page(status: int = 200, message: str = "") -> Response:
    cookie, access = request.cookies.get(COOKIE) or secrets.token_urlsafe(32), services().access
    page = render_template(
        "sign_in.html",
        token=_form_token(cookie),
        next=next_page(),
        message=message,
        name=request.form.get("name", "")[:MAX_NAME_LENGTH],
        has_accounts=access.accounts.exist,
        has_shared_password=access.has_password,
    )
    return _with_cookie(Response(page, status), cookie)


@blueprint.get("/sign-in")
@described(HTML, next="The page to go on to.", expired="session or form, to say which has expired.")
def sign_in_form() -> Response:
    """The form on which an editor signs in."""
    _require_editing()
    return _sign_in_page(message=_EXPIRED.get(request.args.get("expired", ""), ""))


@blueprint.post("/sign-in")
@described(
    [],
    303,
    name="The editor's name, or none for the shared password.",
    password="The password.",
    next="The page to go on to.",
    **TOKEN,
)
def sign_in() -> Response:
    """Begin a session."""
    _require_editing()
    if _is_from_a_browser() and not _is_own_form():
        return see(href("sign-in", next=next_page(), expired="form"))
    require_own_form()
    access, name = services().access, request.form.get("name", "").strip()[: 4 * MAX_NAME_LENGTH]
    throttle: Throttle = current_app.extensions["throttle"]
    attempt = (request.remote_addr or "", name and key_of(name))
    if not throttle.attempt(*attempt):
        refusal = _sign_in_page(429, f"Too many wrong passwords. Try again in {FAILURE_SECONDS // 60} minutes.")
        refusal.headers["Retry-After"] = str(FAILURE_SECONDS)
        return refusal
    session = access.sign_in(request.form.get("password", ""), name)
    if session is None:
        has_names = access.accounts.exist
        return _sign_in_page(403, "The name or the password is wrong." if has_names else "That is not the password.")
    throttle.forgive(*attempt)
    access.sign_out(request.cookies[COOKIE])
    return _with_cookie(see(address_of(next_page() or "links")), session)


@blueprint.post("/sign-out")
@described([], 303, **TOKEN)
def sign_out() -> Response:
    """End the session."""
    if _is_from_a_browser() and not editor().is_signed_in:
        return see(href())
    require_own_form()
    services().access.sign_out(request.cookies[COOKIE])
    return _with_cookie(see(href()), "")
