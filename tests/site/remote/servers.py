"""Servers on loopback: a real OAI-PMH implementation, and the means to make any server answer badly."""

import threading
from contextlib import contextmanager
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from lxml import etree
from oaipmh import common, metadata, server

from madsrdf.marc import reading
from madsrdf.marc.formats import marcxml
from tests.records import stream

MARC = ("http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", "http://www.loc.gov/MARC21/slim")
DC = ("oai_dc", "http://www.openarchives.org/OAI/2.0/oai_dc.xsd", "http://www.openarchives.org/OAI/2.0/oai_dc/")
LONG_AGO = datetime(2020, 1, 1)


def as_xml(text):
    [raw] = reading.records_in([stream(text)])
    return marcxml.write(reading.parse(raw, []))


class Served:
    """`answer` gives a status, headers and a body for a path and its arguments. `meddle` may change them."""

    def __init__(self, answer):
        self.answer, self.asked, self.headers, self.url = answer, [], [], ""
        self.meddle = lambda path, arguments, answer: answer


@contextmanager
def serving(answer):
    served = Served(answer)

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self):
            parts = urlsplit(self.path)
            arguments = dict(parse_qsl(parts.query))
            served.asked.append((parts.path, arguments))
            served.headers.append(self.headers)
            status, headers, body = served.meddle(parts.path, arguments, served.answer(parts.path, dict(arguments)))
            self.send_response_only(status)
            self.close_connection = "Content-Length" in headers
            for name, value in {"Content-Length": len(body), "Date": self.date_time_string(), **headers}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.handle_error = lambda *_: None  # a client that is killed
        served.url = f"http://127.0.0.1:{listener.server_port}"
        threading.Thread(target=listener.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield served
        finally:
            listener.shutdown()


class Catalogue:
    """A library system's records, which the package oaipmh serves."""

    def __init__(self, records=(), page_size=2):
        self.items = {}
        self.formats = [DC, ("marc21", *MARC)]
        self.granularity, self.deletions = "YYYY-MM-DDThh:mm:ssZ", "persistent"
        for number, text in enumerate(records):
            self.put(number, text, LONG_AGO)
        writers = metadata.MetadataRegistry()
        for prefix in ("marc21", "marcxml", "slim"):
            writers.registerWriter(prefix, lambda element, data: element.append(etree.fromstring(data)))
        self._server = server.Server(self, writers, resumption_batch_size=page_size)

    def put(self, number, record, time=None, sets=()):
        """With no record, it is a deletion."""
        time = time or datetime.now(UTC).replace(tzinfo=None, microsecond=0)
        header = common.Header(None, f"oai:library:{number}", time, list(sets), record is None)
        self.items[number] = (header, as_xml(record) if isinstance(record, str) else record, None)

    def __call__(self, path, arguments):
        arguments.pop("apikey", None)
        return 200, {}, self._server.handleRequest(arguments)

    def identify(self):
        about = ("Library", "http://127.0.0.1/oai", "2.0", ["a@example.org"], LONG_AGO)
        return common.Identify(*about, self.deletions, self.granularity, ["identity"], toolkit_description=False)

    def listMetadataFormats(self, identifier=None):
        return self.formats

    def listSets(self):
        return [(name, name, None) for name in sorted({s for item in self.items.values() for s in item[0].setSpec()})]

    def listRecords(self, metadataPrefix, set=None, from_=None, until=None):
        return [
            item
            for item in self.items.values()
            if item[0].datestamp() >= (from_ or LONG_AGO) and (not set or set in item[0].setSpec())
        ]
