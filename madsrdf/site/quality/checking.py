"""`madsrdf check`: choosing its rules, and giving each finding with its record."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path

from madsrdf.checks.rules import RecordFinding, Rule
from madsrdf.errors import SiteError
from madsrdf.site import damage
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import quality
from madsrdf.site.catalogue.database import DatabaseError
from madsrdf.site.catalogue.quality import Found
from madsrdf.site.catalogue.tables import records
from madsrdf.site.quality import keeping
from madsrdf.site.quality.checker import BATCH, Checker
from madsrdf.site.read.view import View, Views
from madsrdf.site.summary import Reporter


def chosen_rules(only: Collection[str], skipped: Collection[str]) -> set[Rule]:
    """A name may also be a severity, or end in `*`. Asking for a rule by its name outweighs skipping it."""
    asked_by_name = {rule for rule in Rule if rule in only}
    return ((_rules_named(only) if only else set(Rule)) - _rules_named(skipped)) | asked_by_name


def _rules_named(names: Collection[str]) -> set[Rule]:
    rules: set[Rule] = set()
    for name in names:
        found = {
            rule
            for rule in Rule
            if name in (rule, rule.severity) or (name.endswith("*") and rule.startswith(name[:-1]))
        }
        if not found:
            raise SiteError(f'"{name}" is not a rule or a severity; madsrdf check --list-rules lists them')
        rules |= found
    return rules


def check(directory: Path, rules: Collection[Rule], reporter: Reporter) -> Iterator[RecordFinding]:
    """Checks every record, and keeps the findings of all the rules for the quality page if it may."""
    with ExitStack() as stack:
        store = None
        try:
            if keeping.may_write(directory):
                store = stack.enter_context(quality.writing(directory))
        except DatabaseError as error:
            reporter.warning(keeping.trouble(directory, error))
        view = stack.enter_context(stack.enter_context(closing(Views(directory))).view())
        every = (
            chain.from_iterable(keeping.kept_while_found(view, store, reporter))
            if store
            else Checker(view).everything(reporter)
        )
        try:
            yield from with_records(view, (found for found in every if found.finding.rule in rules))
        except DatabaseError as error:
            damage.check_catalogue(directory)  # the error does not say which of the two files it is of
            raise SiteError(keeping.trouble(directory, error) if store else f"{directory}: {error}") from None


def with_records(view: View, findings: Iterable[Found]) -> Iterator[RecordFinding]:
    for some in batches(findings, BATCH):
        by_id = {record: records.known(view.database, record) for record in {found.record for found in some}}
        for found in some:
            record = by_id[found.record]
            numbers = record.control or "", record.agency, record.lccn or ""
            yield RecordFinding(record.path, view.uri(record.path), record.label, *numbers, found.finding)
