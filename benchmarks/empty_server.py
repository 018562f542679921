"""An empty Flask route on the server that madsrdf uses: the baseline for look-ups."""

import sys

from flask import Flask

from madsrdf.web.server import serve


def empty_app() -> Flask:
    app = Flask("empty")
    app.add_url_rule("/", "empty", lambda: "")
    return app


if __name__ == "__main__":
    serve(empty_app, "127.0.0.1", int(sys.argv[1]), 1)
