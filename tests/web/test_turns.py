import threading
from concurrent.futures import ThreadPoolExecutor

from madsrdf.web import turns


def call(application, path):
    return application({"PATH_INFO": path}, None)


def test_look_ups_do_not_overlap(monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE_SECONDS", 600)
    running, seen = [], []

    def application(environ, start_response):
        running.append(environ)
        threading.Event().wait(0.001)
        seen.append(len(running))
        running.pop()

    in_turn = turns.InTurn(application)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(call, [in_turn] * 100, ["/search"] * 100))
    assert seen == [1] * 100


def test_a_look_up_that_hangs_or_fails_does_not_hold_up_the_next():
    has_begun, may_end = threading.Event(), threading.Event()

    def application(environ, start_response):
        if environ["PATH_INFO"] == "/slow":
            has_begun.set()
            may_end.wait()
            raise OSError
        return [b"answered"]

    in_turn = turns.InTurn(application)
    with ThreadPoolExecutor(2) as pool:
        slow = pool.submit(call, in_turn, "/slow")
        has_begun.wait()
        try:
            assert pool.submit(call, in_turn, "/search").result(timeout=60) == [b"answered"]
        finally:
            may_end.set()
        assert isinstance(slow.exception(), OSError)
    assert call(in_turn, "/search") == [b"answered"]
