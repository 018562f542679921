"""Printing the rules of `madsrdf check`, and what it finds."""

from collections import Counter
from collections.abc import Iterable, Iterator

from madsrdf.checks.rules import RecordFinding, Rule, Severity
from madsrdf.checks.wording import COLUMNS, FINDING_COLUMNS, WORDING, cells_of, row_of
from madsrdf.cli.output import write_rows
from madsrdf.cli.terminal import counted, say

SHOWN_OF_EACH_RULE = 5
SHOWN_OF_EACH_PRACTICE = 1


def print_rules(format_name: str) -> None:
    rows = [(rule, rule.severity, WORDING[rule].finds) for rule in Rule]
    write_rows(("rule", "severity", "finds"), rows, format_name)


def print_findings(findings: Iterable[RecordFinding], format_name: str, is_short: bool) -> None:
    counts: Counter[Rule] = Counter()

    def shown() -> Iterator[RecordFinding]:
        for found in findings:
            rule = found.finding.rule
            counts[rule] += 1
            most = SHOWN_OF_EACH_PRACTICE if rule.severity is Severity.PRACTICE else SHOWN_OF_EACH_RULE
            if not is_short or counts[rule] <= most:
                yield found

    if format_name != "table":
        rows = (row_of(found) for found in shown())
        write_rows(COLUMNS, rows, format_name)
    elif table := sorted(shown(), key=lambda found: list(Rule).index(found.finding.rule)):
        cells = [(found.uri.rpartition("/")[2], *cells_of(found.finding)) for found in table]
        write_rows(("record", *FINDING_COLUMNS), cells, format_name)
    _summarise(counts, is_cut=is_short and counts.total() > len(table))


def _summarise(counts: Counter[Rule], is_cut: bool) -> None:
    for severity in Severity:
        if broken := [rule for rule in Rule if counts[rule] and rule.severity is severity]:
            listed = ", ".join(f"{rule} ({counts[rule]:,})" for rule in broken)
            say(f"{severity.capitalize()}: {listed}.")
    hint = " The first of each rule are shown; --rule NAME, --all or --to csv gives the rest." if is_cut else ""
    say(f"{counted(counts.total(), 'finding')}.{hint}")
