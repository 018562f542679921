"""The `madsrdf` command. Each command imports what it needs when it runs, so that `--help` is quick."""

import os
import sys

import click

from madsrdf.cli.commands import (
    converting,
    editors,
    fetching,
    inspecting,
    link_export,
    link_review,
    links,
    maintaining,
    publishing,
    reverting,
    serving,
    syncing,
)
from madsrdf.cli.options import SITE_IN_USE


class _Commands(click.Group):
    """Runs a command, and turns its errors into messages."""

    def invoke(self, context: click.Context) -> object:
        from madsrdf.errors import MadsrdfError

        try:
            return super().invoke(context)
        except MadsrdfError as error:
            raise click.ClickException(str(error)) from None
        except BrokenPipeError:
            # The reader of a pipe, such as head, has had enough. Python would complain as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None
        except OSError as error:
            cause = error.strerror or str(error)
            raise click.ClickException(f"{error.filename}: {cause}" if error.filename else cause) from None
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception as error:
            _blame_damage(context.meta.get(SITE_IN_USE), error)
            raise


def _blame_damage(site: str | None, error: Exception) -> None:
    from pathlib import Path

    from madsrdf.errors import MadsrdfError
    from madsrdf.site import damage

    try:
        if site:
            damage.after_failure(Path(site), error)
    except MadsrdfError as found:
        raise click.ClickException(str(found)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="madsrdf")
def main() -> None:
    """Publish a MARC 21 authority file as linked data.

    Exit status: 0 done, 1 failed, 2 wrong usage, 3 done but some records were rejected.
    """


_MODULES = (converting, editors, fetching, inspecting, links, maintaining, publishing, reverting, serving, syncing)
for _module in _MODULES:
    for _command in _module.COMMANDS:
        main.add_command(_command)
for _command in (*link_review.COMMANDS, link_export.export):
    links.links.add_command(_command)
