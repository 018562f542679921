"""The route /oai, and the answer to each of its six verbs."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from itertools import islice

from flask import Blueprint, Response, current_app, g
from werkzeug.exceptions import ServiceUnavailable

from madsrdf.site.catalogue.rows import Published
from madsrdf.site.read import datestamps
from madsrdf.site.read.datestamps import Datestamps
from madsrdf.site.stamping import settled_time
from madsrdf.web.oai.arguments import TOKEN, VERBS, Harvest, Refusal, checked, period
from madsrdf.web.oai.formats import FORMATS, XSI, Format, element
from madsrdf.web.routes.openapi import described
from madsrdf.web.services import absolute, services, view, visit

blueprint = Blueprint("oai", __name__)
blueprint.record_once(lambda state: state.app.extensions.update(oai=(threading.Lock(), Datestamps())))

RECORDS_ON_A_PAGE, HEADERS_ON_A_PAGE = 200, 1000
NAMESPACE = "http://www.openarchives.org/OAI/2.0/"

# The protocol requires an address, and this one is reserved for reaching nobody.
_NO_EMAIL = "nobody@example.invalid"
_SET_NAMES = {"authorities": "All authority records", "bibs": "Bibliographic records"}

Arguments = dict[str, str]


@blueprint.route("/oai", methods=["GET", "POST"])
@described(
    "text/xml",
    verb=f"One of {', '.join(VERBS)}.",
    metadataPrefix=f"One of {', '.join(FORMATS)}.",
    identifier="A record's URI.",
    set="authorities, authorities:SCHEME or bibs.",
    from_="The earliest day or second of a record's last change, in UTC.",
    until="The latest.",
    resumptionToken="For the next page of a list.",
)
def endpoint() -> Response:
    """OAI-PMH 2.0."""
    g.is_private = True  # a stored answer would have an old responseDate
    if not (now := settled_time(services().directory.path)):
        raise ServiceUnavailable("A load is being saved; ask again in a moment.", retry_after=10)
    arguments: Arguments = {}
    try:
        arguments = checked(visit().arguments)
        verb = arguments["verb"]
        body = f"<{verb}>\n{_ANSWERS[verb](arguments)}\n</{verb}>"
    except Refusal as refusal:
        body = element("error", str(refusal)).replace(">", f' code="{refusal.code}">', 1)
        arguments = {} if refusal.code == "badArgument" else arguments
    echoed = "".join(f' {name}="{escape(value)}"' for name, value in arguments.items())
    return Response(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<OAI-PMH xmlns="{NAMESPACE}" xmlns:xsi="{XSI}" xsi:schemaLocation="{NAMESPACE} {NAMESPACE}OAI-PMH.xsd">\n'
        f"{element('responseDate', now)}\n<request{echoed}>{escape(absolute('oai'))}</request>\n{body}\n</OAI-PMH>\n",
        mimetype="text/xml",
    )


@contextmanager
def _datestamps() -> Iterator[Datestamps]:
    """The view must be first opened in here, so that it is never older than they are."""
    lock, known = current_app.extensions["oai"]
    with lock:
        known.catch_up(view())
        yield known


def _identify(_: Arguments) -> str:
    settings = services().settings
    facts = {
        "repositoryName": settings.title,
        "baseURL": absolute("oai"),
        "protocolVersion": "2.0",
        "adminEmail": settings.admin_email or _NO_EMAIL,
        "earliestDatestamp": datestamps.time_of_entry(view(), 1) or "1970-01-01T00:00:00Z",
        "deletedRecord": "persistent",
        "granularity": "YYYY-MM-DDThh:mm:ssZ",
    }
    return "\n".join(element(name, text) for name, text in facts.items())


def _formats(arguments: Arguments) -> str:
    record = _record(arguments["identifier"]) if "identifier" in arguments else None
    return "\n".join(
        f"<metadataFormat>{element('metadataPrefix', prefix)}{element('schema', known.schema)}"
        f"{element('metadataNamespace', known.namespace)}</metadataFormat>"
        for prefix, known in FORMATS.items()
        if record is None or known.suits(view(), record)
    )


def _set_spec(folder: str) -> str:
    """A set's name has no room for a percent sign, and a colon in it stands for a subset."""
    return folder.rstrip("/").replace(":", "%3A").replace("%", "!").replace("/", ":")


def _folders_by_set() -> dict[str, str]:
    folders = services().remembered(datestamps.folders)
    if not folders:
        raise Refusal("noSetHierarchy", "The site has no records yet, and so no sets.")
    return {_set_spec(one): one for folder in folders for one in (folder.partition("/")[0] + "/", folder)}


def _sets(arguments: Arguments) -> str:
    if TOKEN in arguments:
        raise Refusal("badResumptionToken", "The list of sets has only one page.")
    names = {
        spec: _SET_NAMES.get(spec) or view().profile.schemes.named(folder.split("/")[1]).title
        for spec, folder in _folders_by_set().items()
    }
    return "\n".join(f"<set>{element('setSpec', spec)}{element('setName', name)}</set>" for spec, name in names.items())


def _record(identifier: str) -> Published:
    path = identifier.removeprefix(base := view().uri(""))
    if path != identifier and (record := view().record(path) or view().gone_record(path)):
        return record
    raise Refusal("idDoesNotExist", f"No record has this identifier. A record's is its URI, which begins with {base}")


def _format(prefix: str) -> Format:
    if prefix not in FORMATS:
        raise Refusal("cannotDisseminateFormat", f"The formats are {', '.join(FORMATS)}.")
    return FORMATS[prefix]


def _header(record: Published, time: str) -> str:
    status = ' status="deleted"' if record.is_deprecated else ""
    in_set = element("setSpec", _set_spec(record.path.rpartition("/")[0]))
    return (
        f"<header{status}>{element('identifier', view().uri(record.path))}{element('datestamp', time)}{in_set}</header>"
    )


def _whole(record: Published, time: str, chosen: Format) -> str:
    metadata = "" if record.is_deprecated else f"\n<metadata>\n{chosen.metadata(view(), record)}</metadata>"
    return f"<record>{_header(record, time)}{metadata}</record>"


def _get_record(arguments: Arguments) -> str:
    with _datestamps() as known:
        record = _record(arguments["identifier"])
        time = known.of(view(), record)
    chosen = _format(arguments["metadataPrefix"])
    if not chosen.suits(view(), record):
        raise Refusal("cannotDisseminateFormat", f"This record cannot be had as {arguments['metadataPrefix']}.")
    return _whole(record, time, chosen)


def _folder(prefix: str, set_spec: str) -> str:
    """What the paths of a list's records begin with."""
    of_format, of_set = _format(prefix).folder, _folders_by_set().get(set_spec) if set_spec else ""
    if of_set is None:
        raise Refusal("noRecordsMatch", f"There is no set {set_spec}; ListSets names them.")
    if of_set and not of_set.startswith(of_format):
        raise Refusal("noRecordsMatch", f"No record of {set_spec} can be had as {prefix}.")
    return of_set or of_format


def _harvest(arguments: Arguments) -> Harvest:
    if TOKEN in arguments:
        return Harvest.resumed(view(), arguments[TOKEN])
    since, until = period(arguments)
    prefix, set_spec = arguments["metadataPrefix"], arguments.get("set", "")
    return Harvest(prefix, set_spec, until, datestamps.beginning(view(), _folder(prefix, set_spec), since, until))


def _list(arguments: Arguments) -> str:
    is_whole = arguments["verb"] == "ListRecords"
    size = RECORDS_ON_A_PAGE if is_whole else HEADERS_ON_A_PAGE
    with _datestamps() as known:
        harvest = _harvest(arguments)
        chosen = _format(harvest.prefix)
        listed = known.listed(view(), _folder(harvest.prefix, harvest.set_spec), harvest.until, harvest.place)
        found = list(islice(((record, place) for record, place in listed if chosen.suits(view(), record)), size + 1))
        page = [(record, known.of(view(), record)) for record, _ in found[:size]]
    if not page:
        raise Refusal("noRecordsMatch", "No record fits.")
    parts = [_whole(record, time, chosen) if is_whole else _header(record, time) for record, time in page]
    if len(found) > size:
        parts.append(element(TOKEN, harvest._replace(place=found[size - 1][1]).token(view())))
    elif TOKEN in arguments:
        parts.append(f"<{TOKEN}/>")
    return "\n".join(parts)


_ANSWERS: dict[str, Callable[[Arguments], str]] = {
    "Identify": _identify,
    "ListMetadataFormats": _formats,
    "ListSets": _sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}
