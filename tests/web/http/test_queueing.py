import contextvars
import threading
from concurrent.futures import ThreadPoolExecutor

from madsrdf.web.http import queueing


def call(application, path):
    return application({"PATH_INFO": path}, None)


def test_look_ups_do_not_overlap(monkeypatch):
    monkeypatch.setattr(queueing, "PATIENCE_SECONDS", 600)
    running, seen = [], []

    def application(environ, start_response):
        running.append(environ)
        threading.Event().wait(0.001)
        seen.append(len(running))
        running.pop()

    in_turn = queueing.LookUpQueue(application)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(call, [in_turn] * 100, ["/search"] * 100))
    assert seen == [1] * 100


def test_a_look_up_that_hangs_or_fails_does_not_hold_up_the_next():
    has_begun, may_end = threading.Event(), threading.Event()

    def application(environ, start_response):
        if environ["PATH_INFO"] == "/search/slow":
            has_begun.set()
            may_end.wait()
            raise OSError
        return [b"answered"]

    in_turn = queueing.LookUpQueue(application)
    with ThreadPoolExecutor(2) as pool:
        slow = pool.submit(call, in_turn, "/search/slow")
        has_begun.wait()
        try:
            assert pool.submit(call, in_turn, "/search").result(timeout=60) == [b"answered"]
        finally:
            may_end.set()
        assert isinstance(slow.exception(), OSError)
    assert call(in_turn, "/search") == [b"answered"]


def test_a_look_up_sees_the_context_of_its_request():
    user = contextvars.ContextVar("user")
    user.set("a cataloguer")
    assert call(queueing.LookUpQueue(lambda *_: [user.get()]), "/search") == ["a cataloguer"]


def test_look_ups_are_answered_after_a_time_without_any(monkeypatch):
    monkeypatch.setattr(queueing, "_IDLE_SECONDS", 0.001)
    in_turn = queueing.LookUpQueue(lambda *_: [threading.current_thread()])
    [first] = call(in_turn, "/search")
    first.join(60)
    assert call(in_turn, "/search") != [first]


def test_other_requests_stay_on_their_own_thread():
    assert call(queueing.LookUpQueue(lambda *_: [threading.current_thread()]), "/sparql") == [
        threading.current_thread()
    ]
