"""Progress, warnings and the closing summary, all on standard error."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from madsrdf.mapping.private import TAGS_WITH_PRIVACY_INDICATOR
from madsrdf.site.summary import PRIVATE_PARTS, Reporter, Summary

if TYPE_CHECKING:
    from rich.progress import Progress

    from madsrdf.site.directory import SiteDirectory

SOME_REJECTED = 3

_SENSITIVE = {"371": "street or e-mail addresses (371)", "375": "gender (375)"}
_LISTED = 12


class WarningsFile:
    """The file of `--warnings`. The work goes on without it, lest a load that was made look failed."""

    def __init__(self, name: str) -> None:
        self._file = open(name, "w", encoding="utf-8", errors="backslashreplace")  # noqa: SIM115 - closed by close()
        self._cause = ""

    def add(self, message: str) -> None:
        try:
            if not self._cause:
                print(message, file=self._file)
        except OSError as error:
            self._cause = error.strerror or str(error)

    def close(self) -> None:
        try:
            self._file.close()
        except OSError as error:
            self._cause = error.strerror or str(error)
        if self._cause:
            say(f"Warning: {self._file.name}: {self._cause}, so it does not list every warning.")


class Terminal(Reporter):
    """Shows a command's progress and warnings, and copies the warnings to a file if asked."""

    def __init__(self, progress: "Progress | None", log: WarningsFile | None, shows_all: bool) -> None:
        self._progress, self._log, self._shows_all = progress, log, shows_all

    def stage(self, name: str, total: int | None) -> None:
        if self._progress:
            for task in self._progress.task_ids:
                self._progress.remove_task(task)
            self._progress.add_task(name, total=total)

    def advance(self, amount: int) -> None:
        if self._progress and self._progress.task_ids:
            self._progress.advance(self._progress.task_ids[0], amount)

    def warning(self, message: str, is_repeat: bool = False) -> None:
        if self._log:
            self._log.add(message)
        if self._progress:
            self._progress.console.print(message, markup=False, highlight=False, emoji=False, soft_wrap=True)
        else:
            say(message)

    def record_warning(self, message: str, is_repeat: bool = False) -> None:
        """The summary will give one of each kind."""
        if self._shows_all:
            self.warning(message)
        elif self._log:
            self._log.add(message)

    def record_rejection(self, message: str) -> None:
        self.record_warning(message)

    def rejection(self, message: str) -> None:
        self.warning(message)


def say(message: str) -> None:
    click.echo(message, err=True)


@contextmanager
def terminal(warnings: str | None = None, prints_data: bool = False) -> Iterator[Terminal]:
    with ExitStack() as stack:
        log = stack.enter_context(closing(WarningsFile(warnings))) if warnings and warnings != "-" else None
        progress = None
        if sys.stderr.isatty() and not (prints_data and sys.stdout.isatty()):
            from rich.console import Console
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            progress = stack.enter_context(bar)
        yield Terminal(progress, log, warnings == "-")


@contextmanager
def opened(site: str, workers: int = 1, prints_data: bool = False) -> Iterator["SiteDirectory"]:
    from madsrdf.site.directory import SiteDirectory

    with terminal(prints_data=prints_data) as reporter:
        yield SiteDirectory(Path(site), reporter, workers)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _listed(counts: Counter[str], most: int = _LISTED) -> str:
    more = f" and {len(counts) - most} more" if len(counts) > most else ""
    return ", ".join(f"{name} ({count:,})" for name, count in counts.most_common(most)) + more


def _withheld(withheld: Counter[str]) -> str:
    """Every tag is named, because the rarest may be the one that the reader looks for."""
    subfields = sum(count for name, count in withheld.items() if "$" in name)
    totals = {"field": withheld.total() - subfields, "subfield": subfields}
    told = " and ".join(counted(count, noun) for noun, count in totals.items() if count)
    return f"{told}: {_listed(withheld, len(withheld))}"


def _say_by_kind(summary: Summary, has_all_warnings: bool) -> None:
    for kind, count in summary.warning_kinds.most_common():
        say(f"Warning: {kind} ({count:,}){', such as' if count > 1 else ':'} {summary.examples[kind]}")
    for kind, count in summary.rejection_kinds.most_common():
        say(f"Rejected ({count:,}){', such as' if count > 1 else ':'} {summary.examples[kind]}")
    if not has_all_warnings and len(summary.examples) < summary.warnings + summary.rejection_kinds.total():
        say("To list every one of these, add --warnings FILE.")


def summarise(
    summary: Summary, outcomes: dict[str, int], withhold_with: str, membership_with: str, has_all_warnings: bool
) -> None:
    _say_by_kind(summary, has_all_warnings)
    counts = outcomes | {"skipped": summary.skipped, "rejected": summary.rejected}
    told = ", ".join(f"{count:,} {outcome}" for outcome, count in counts.items())
    say(f"Read {counted(summary.read, 'record')}: {told}; {counted(summary.warnings, 'warning')}.")
    if summary.conventions:
        say(f"Conventions: {_listed(summary.conventions)}.")
    if summary.merged:
        say(f"Merged: {counted(summary.merged, 'record')}, each with that of the same authority in another language.")
    if summary.withdrawn_languages:
        say(f"Taken out of authorities that have several languages: {_listed(summary.withdrawn_languages)}.")
    if summary.deprecated:
        say(f"Deprecated: {counted(summary.deprecated, 'record')}.")
    if summary.linked:
        say(f"Linked: {counted(summary.linked, 'bib field')}.")
    if summary.skipped:
        say(f"Skipped: {_listed(summary.skipped_kinds)}.")
    if summary.rejects_files:
        say(f"Rejected records are kept in {' and '.join(summary.rejects_files)}.")
    if summary.unnumbered:
        say(
            f"Members of a scheme by their code alone, without its number: {_listed(summary.unnumbered)}. "
            f"If they are your own records, {membership_with}."
        )
    if summary.unmapped:
        say(f"Not mapped: {_listed(summary.unmapped, len(summary.unmapped))}.")
    if summary.withheld:
        say(f"Withheld: {_withheld(summary.withheld)}.")
    if tags := sorted(summary.sensitive.keys() & _SENSITIVE):
        published = " and ".join(f"{_SENSITIVE[tag]} in {counted(summary.sensitive[tag], 'record')}" for tag in tags)
        say(f"Published: {published}. To keep them private, list the tags in {withhold_with}.")


def summarise_load(summary: Summary, site: str, has_all_warnings: bool) -> None:
    from madsrdf.site.settings import FILE_NAME as SETTINGS_FILE

    outcomes = {"added": summary.added, "changed": summary.changed, "unchanged": summary.unchanged}
    path = Path(site, SETTINGS_FILE)
    withhold_with = f"the setting withhold in {path}"
    summarise(summary, outcomes, withhold_with, f'set membership = "numbered" in {path}', has_all_warnings)
    # Only a site publishes a bib's notes, as part of its MARC.
    if tags := sorted(summary.sensitive.keys() & TAGS_WITH_PRIVACY_INDICATOR):
        published = ", ".join(f"{tag} in {counted(summary.sensitive[tag], 'bib')}" for tag in tags)
        say(
            f"Published: notes whose first indicator does not say whether they are private: {published}. "
            f"To keep them private, make that indicator 0, or list the tags in {withhold_with}."
        )
    if count := summary.sensitive[PRIVATE_PARTS]:
        say(
            f"Published: private notes or item fields in {counted(count, 'bib')}. "
            f"To keep them private, set withhold_private = true in {path}."
        )
