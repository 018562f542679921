"""A harvest: the pages of an OAI-PMH list are kept on disk, and then loaded in one change."""

import io
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime

from madsrdf.errors import SiteError
from madsrdf.marc import reading
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.load.loading import Load, LoadOptions
from madsrdf.site.remote.client import Remote, RemoteError
from madsrdf.site.remote.journal import Journal, journal_for, keep_position, name_for, stored_position
from madsrdf.site.remote.oai import NO_RECORDS, RefusedError, Reply, Repository
from madsrdf.site.summary import Reporter, Summary

_SECONDS = "%Y-%m-%dT%H:%M:%SZ"


@dataclass(frozen=True)
class HarvestOptions:
    """Which records to ask for, and how quickly."""

    set_spec: str = ""
    prefix: str = ""
    since: datetime | None = None
    everything: bool = False
    delay: float = 0


def harvest(
    directory: SiteDirectory, url: str, asked: HarvestOptions, options: LoadOptions, base: str, dry_run: bool
) -> tuple[Summary, str]:
    """As far as its commit. Also returns the time from which the next harvest will ask, if it has one."""
    reporter = directory.reporter
    with closing(Remote(url, asked.delay, reporter)) as remote:
        repository = Repository(remote)
        reporter.stage("Asking the repository", None)
        identity = repository.answer_to("Identify")
        prefix = asked.prefix or repository.best_prefix()
        name = name_for("harvest", remote.address.rstrip("/"), str(repository.arguments), asked.set_spec, prefix)
        position = stored_position(directory, name)
        last = position.get("from", "")
        since = "" if asked.everything else asked.since.strftime(_SECONDS) if asked.since else last
        _check_fullness(remote.address, identity, since, asked.set_spec, options.replace, reporter)
        has_seconds = "hh" in identity.text("Identify/granularity")
        arguments = {"metadataPrefix": prefix, "set": asked.set_spec, "from": since if has_seconds else since[:10]}
        arguments = {key: value for key, value in arguments.items() if value}
        with journal_for(directory, name, {"arguments": arguments, "position": position}, dry_run) as journal:
            _fetch(repository, arguments, identity, journal, reporter)
            is_whole = _check_wholeness(remote.address, journal, options.replace, reporter)
            kinds = {*position.get("kinds", ()), *(kind for page in journal.notes for kind in page["kinds"])}
            with directory.loading(options, base, dry_run) as change:
                load = Load(change, options, harvested_kinds=kinds)
                summary = load.run_on(_records(remote.address, journal, options, reporter))
                if not is_whole or load.has_unreadable_files:
                    reporter.warning(f"{remote.address}: a page was damaged, so the next harvest will ask for it again")
                elif not last or since <= last:  # a later --from leaves a gap
                    last = journal.notes[0]["began"]
                keep_position(change, name, {"from": last, "kinds": sorted(kinds)})
    return summary, last


def _check_fullness(
    address: str, identity: Reply, since: str, set_spec: str, replaces: bool, reporter: Reporter
) -> None:
    if replaces and set_spec:
        raise SiteError("--replace would deprecate every record outside the set, so it cannot go with --set")
    if replaces and since:
        raise SiteError(
            f"--replace needs every record, and this harvest would take the changes from {since}; add --all"
        )
    if since and identity.text("Identify/deletedRecord") == "no":
        reporter.warning(f"{address} does not report deletions; to find them, harvest with --all --replace")


def _fetch(
    repository: Repository, arguments: dict[str, str], identity: Reply, journal: Journal, reporter: Reporter
) -> None:
    """A list has no order, so one whose token has expired can only be begun again."""
    if not identity.time:
        raise RemoteError(f"{repository.address}, Identify: its answer has no responseDate")
    began = identity.time.strftime(_SECONDS)
    if journal.notes:
        reporter.warning(f"{repository.address}: going on after page {len(journal.notes):,}, which an earlier run kept")
    tries = 3 if journal.notes else 2
    while refusal := _fetch_rest(repository, arguments, began, journal, reporter):
        journal.clear()
        if not (tries := tries - 1):
            raise RemoteError(refusal)
        reporter.warning(f"{refusal}; beginning the list again")


def _fetch_rest(
    repository: Repository, arguments: dict[str, str], began: str, journal: Journal, reporter: Reporter
) -> str:
    """Returns the repository's refusal, if it will not take its own token."""
    pages, kept = journal.notes, len(journal.notes)
    met, count = {(page["token"], page["first"]) for page in pages}, sum(page["count"] for page in pages)
    size = pages[-1]["size"] if pages else 0
    reporter.stage("Harvesting", size or None)
    reporter.advance(count)
    while not pages or pages[-1]["token"]:
        place = f"{repository.address}, page {len(pages) + 1:,}"
        asked = {"resumptionToken": pages[-1]["token"]} if pages else arguments
        try:
            reply = repository.ask("ListRecords", asked, place)
        except RefusedError as error:
            if pages and len(pages) == kept:
                return str(error)
            raise
        if code := reply.error_code:
            # Some give a token on a last page that is full, and then have nothing for it.
            if pages and (code != NO_RECORDS or count < size or len(pages) == kept):
                return f"{place}: {reply.error}"
            if not pages and (code != NO_RECORDS or "from" not in arguments):
                hint = repository.hint_of_sets() if code in (NO_RECORDS, "badArgument") else ""
                raise RemoteError(f"{place}: {reply.error}{hint}")
        token, first = reply.text("ListRecords/resumptionToken"), reply.text("ListRecords/record/header/identifier")
        if (token, first) in met:
            journal.clear()
            raise RemoteError(f"{place}: it repeats an earlier page, so the list would never end")
        met.add((token, first))
        if reply.list_size and not size:
            reporter.stage("Harvesting", reply.list_size)
            reporter.advance(count)
        size, found = reply.list_size or size, len(reply.all("ListRecords/record"))
        notes = {"began": began, "token": token, "count": found, "size": size, "first": first}
        journal.add(notes | {"kinds": sorted(reply.kinds), "is_damaged": reply.is_damaged}, reply.answer.body)
        count += found
        reporter.advance(found)
    return ""


def _check_wholeness(address: str, journal: Journal, replaces: bool, reporter: Reporter) -> bool:
    """Whether no page is damaged. The size of a list may be an estimate, so a shortfall only stops --replace."""
    count, size = sum(page["count"] for page in journal.notes), journal.notes[-1]["size"]
    damaged = [number for number, page in enumerate(journal.notes, 1) if page["is_damaged"]]
    shortfall = f"{address} announced {size:,} records and sent {count:,}" if count < size else ""
    if replaces and (damaged or shortfall):
        journal.clear()
        cause = shortfall or f"{address}, page {damaged[0]:,}: a record is not well-formed"
        raise RemoteError(f"{cause}, and --replace needs a complete harvest")
    if shortfall:
        reporter.warning(f"{shortfall}; if some are missing, harvest with --all")
    return not damaged


def _records(address: str, journal: Journal, options: LoadOptions, reporter: Reporter) -> Iterator[Received]:
    reporter.stage("Converting", len(journal.notes))
    for number, (page, body) in enumerate(journal, 1):
        for raw in reading.records_in([io.BytesIO(body)], options.encoding) if page["count"] else ():
            yield Received(raw._replace(file=f"{address}, page {number:,}"), False, options.conventions.codes)
        reporter.advance(1)
