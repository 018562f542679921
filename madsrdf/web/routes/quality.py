"""The quality page: what `madsrdf check` finds, by rule and across loads."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager

from flask import Blueprint, Response, abort, current_app, g, render_template

from madsrdf.checks.rules import Rule, Severity
from madsrdf.checks.wording import COLUMNS, WORDING, advice_on, row_of
from madsrdf.site.batches import batches
from madsrdf.site.export.spreadsheet import csv_lines
from madsrdf.site.quality import keeping
from madsrdf.site.quality.background import BackgroundCheck
from madsrdf.site.quality.checking import chosen_rules
from madsrdf.site.quality.report import Report, report
from madsrdf.site.summary import Reporter
from madsrdf.web.http.downloads import Download
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import page_argument, services, text_argument

blueprint = Blueprint("quality", __name__)

PAGE_SIZE = 50
LOADS_SHOWN = 24


def _background() -> BackgroundCheck:
    check: BackgroundCheck = current_app.extensions.setdefault("quality", BackgroundCheck(services().directory.path))
    return check


def _report() -> AbstractContextManager[Report]:
    """A small site is first brought up to date. For a large one that is only begun."""
    state = services()
    directory, rules = state.directory.path, chosen_rules((), state.settings.skip_checks)
    with report(directory, state.views, rules) as found:
        is_behind, is_small = not found.is_current, found.is_small
    if is_behind and is_small:
        keeping.after_change(directory, Reporter())
    elif is_behind and keeping.may_write(directory):
        _background().start()
    g.is_private = is_behind
    return report(directory, state.views, rules)


def _rendered(template: str, found: Report, **more: object) -> str:
    loads = found.loads(LOADS_SHOWN)
    return render_template(
        template,
        report=found,
        loads=loads,
        latest=loads[-1] if found.is_checked else None,
        background=_background(),
        may_check=keeping.may_write(services().directory.path),
        wording=WORDING,
        line=_line,
        **more,
    )


def _line(counts: Sequence[int], width: int, height: int) -> str:
    """The points of an SVG polyline, whose foot stands for none."""
    across, up = width / max(len(counts) - 1, 1), height / max(*counts, 1)
    return " ".join(f"{step * across:.1f},{height - count * up:.1f}" for step, count in enumerate(counts))


@blueprint.get("/quality")
@described(HTML)
def overview() -> str:
    """How many findings each rule of `madsrdf check` has, now and after earlier loads."""
    with _report() as found:
        by_severity = {severity: [rule for rule in found.rules if rule.severity is severity] for severity in Severity}
        return _rendered("quality.html", found, by_severity=by_severity, skipped=len(Rule) - len(found.rules))


@blueprint.get("/quality/<rule>")
@described(HTML, page="From 1.")
def of_rule(rule: str) -> str:
    """The records that break one rule."""
    page = page_argument()
    with _report() as found:
        if not (known := next((one for one in found.rules if one == rule), None)):
            abort(404, f'"{rule}" is not a rule that this site checks.')
        findings = list(found.findings(known, PAGE_SIZE, (page - 1) * PAGE_SIZE))
        return _rendered(
            "findings.html", found, rule=known, findings=findings, advice=advice_on, page=page, size=PAGE_SIZE
        )


@blueprint.get("/quality.csv")
@described("text/csv", rule="Only this rule or severity.")
def findings_csv() -> Response:
    """The findings, for a spreadsheet, with each record's own numbers."""
    only, state = text_argument("rule"), services()
    with _report() as found:
        rules, is_checked = [rule for rule in found.rules if only in ("", rule, rule.severity)], found.is_checked
    if only and not rules:
        abort(404, f'"{only}" is not a rule or a severity that this site checks.')
    if not is_checked:
        abort(503, "The records have not been checked yet; the quality page says more.")

    def blocks() -> Iterator[bytes]:
        yield "\ufeff".encode()  # without this mark, Excel does not read the file as UTF-8
        with report(state.directory.path, state.views, rules) as current:
            lines = csv_lines(COLUMNS, (row_of(one) for rule in rules for one in current.findings(rule)))
            yield from ("".join(some).encode() for some in batches(lines, 1000))

    headers = {"Content-Disposition": f'attachment; filename="{only or "findings"}.csv"'}
    with Download() as download:
        return Response(download.sending(blocks()), mimetype="text/csv", headers=headers)
