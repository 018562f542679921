"""Printing what `madsrdf check` finds."""

from collections import Counter
from collections.abc import Iterable, Iterator

from madsrdf.checks.rules import PRACTICE, RULES, SEVERITIES
from madsrdf.cli.output import write_rows
from madsrdf.cli.terminal import counted, say
from madsrdf.site.read.checking import Row

SHOWN_OF_EACH_RULE = 5
SHOWN_OF_EACH_PRACTICE = 1


def print_findings(rows: Iterable[Row], format_name: str, is_short: bool) -> None:
    counts: Counter[str] = Counter()

    def shown() -> Iterator[Row]:
        for row in rows:
            counts[row.rule] += 1
            most = SHOWN_OF_EACH_PRACTICE if row.severity == PRACTICE else SHOWN_OF_EACH_RULE
            if not is_short or counts[row.rule] <= most:
                yield row

    if format_name != "table":
        write_rows(Row._fields, shown(), format_name)
    elif table := sorted(shown(), key=lambda row: list(RULES).index(row.rule)):
        cells = [(row.record.rpartition("/")[2], row.field, row.rule, row.severity, row.advice) for row in table]
        write_rows(("record", "field", "rule", "severity", "advice"), cells, format_name)
    _summarise(counts, is_cut=is_short and counts.total() > len(table))


def _summarise(counts: Counter[str], is_cut: bool) -> None:
    for severity in SEVERITIES:
        broken = [name for name, rule in RULES.items() if counts[name] and rule.severity == severity]
        if broken:
            listed = ", ".join(f"{name} ({counts[name]:,})" for name in broken)
            say(f"{severity.capitalize()}: {listed}.")
    hint = " The first of each rule are shown; --rule NAME, --all or --to csv gives the rest." if is_cut else ""
    say(f"{counted(counts.total(), 'finding')}.{hint}")
