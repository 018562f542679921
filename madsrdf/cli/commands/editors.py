"""The commands that say who may edit links in the browser."""

import sys
from typing import TYPE_CHECKING

import click

from madsrdf.cli import options

if TYPE_CHECKING:
    from madsrdf.site.access import Access

_name = click.argument("name")


def _access(site: str) -> "Access":
    from madsrdf.cli.terminal import opened
    from madsrdf.site.access import Access

    with opened(site) as directory:
        directory.refresh()
    return Access(directory.path)


def _new_password() -> str:
    if sys.stdin.isatty():
        return str(click.prompt("New password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


@click.group()
def editors() -> None:
    """Keep the accounts of those who edit links in the browser."""


@editors.command()
@_name
@options.site
def add(name: str, site: str) -> None:
    """Give an editor an account. The password comes from a prompt, or from standard input."""
    from madsrdf.cli.terminal import say

    access = _access(site)
    name = access.accounts.new_name(name)
    access.accounts.add(name, _new_password())
    say(f"Added {name}, who can now sign in at /sign-in.")
    if access.has_password:
        say("The shared password still works, and is logged without a name. To remove it, run: madsrdf password --off")


@editors.command("password")
@_name
@options.site
def own_password(name: str, site: str) -> None:
    """Give an editor a new password, which ends their sessions."""
    from madsrdf.cli.terminal import say

    accounts = _access(site).accounts
    name = accounts.known_name(name)
    accounts.set_password(name, _new_password())
    say(f"{name} has a new password, and is signed out everywhere.")


@editors.command()
@_name
@options.site
def remove(name: str, site: str) -> None:
    """Remove an editor's account and end their sessions. The log keeps their name."""
    from madsrdf.cli.terminal import say

    access = _access(site)
    name = access.accounts.known_name(name)
    access.accounts.remove(name)
    say(f"Removed {name}, who is signed out everywhere. The log keeps the name.")
    if not access.allows_editing:
        say("No account is left, so editing is off.")


@editors.command("list")
@options.site
@options.table_format
def list_editors(site: str, to: str) -> None:
    """List the editors who have an account."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import counted, say

    access = _access(site)
    names, unread = access.accounts.listed()
    write_rows(("name",), [(name,) for name in names], to)
    for path in unread:
        say(f"{path} cannot be read, so its editor cannot sign in. Delete it, and add the editor again.")
    say(counted(len(names), "editor") + (", and a shared password." if access.has_password else "."))


@click.command()
@click.option("--off", is_flag=True, help="Remove the password. Editing is then off, unless editors have accounts.")
@options.site
def password(off: bool, site: str) -> None:
    """Set one shared password that turns on editing in the browser."""
    from madsrdf.cli.terminal import say

    access = _access(site)
    if off:
        access.remove_password()
        say("The shared password is off. Editors' accounts still work." if access.allows_editing else "Editing is off.")
    else:
        access.set_password(_new_password())
        say("Editing is on: sign in at /sign-in. Sessions begun with an earlier shared password have ended.")


COMMANDS = (editors, password)
