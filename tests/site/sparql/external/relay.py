"""A proxy on loopback in front of a store, which notes each request and can stall, or speak TLS."""

import ssl
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

from tests.server import fetch

_PASSED_ON = ("accept", "authorization", "content-type", "www-authenticate", "x-sparql-maxrows", "x-sql-state")


def _passed_on(headers):
    return {name: value for name, value in headers.items() if name.lower() in _PASSED_ON}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        relay, body = self.server, self.rfile.read(int(self.headers["Content-Length"]))
        relay.seen.append((self.headers, parse_qs(body.decode())))
        if relay.stalls_on and relay.stalls_on in body:
            relay.has_ended.wait()
            return
        if relay.refuses and relay.refuses in body:
            status, headers, body = 400, {}, b"Parse error"
        else:
            status, headers, body = fetch(relay.target + self.path, body, _passed_on(self.headers))
        self.send_response(status)
        for name, value in (_passed_on(headers) | {"Content-Length": len(body)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Relay(ThreadingHTTPServer):
    def __init__(self, virtuoso, certificate=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.virtuoso, self.target, self.seen, self.has_ended = virtuoso, virtuoso.url, [], threading.Event()
        self.stalls_on = self.refuses = b""
        self.url = f"{'https' if certificate else 'http'}://127.0.0.1:{self.server_port}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)

    def settings(self, graph):
        return {name: value.replace(self.target, self.url) for name, value in self.virtuoso.settings(graph).items()}

    @contextmanager
    def up(self):
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield self
        finally:
            self.has_ended.set()
            self.shutdown()
            self.server_close()
