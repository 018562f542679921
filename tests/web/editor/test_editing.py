import time

import pytest
from lxml import html

import madsrdf
from madsrdf.site import access
from madsrdf.web.editor import editing
from madsrdf.web.http.throttle import Throttle
from tests.linking.library import AUSTEN, AUSTEN_ID, PASSWORD, TWAIN, TWAIN_ID, Library, book

FIELDS = [f"100 1 $aWho?$0{AUSTEN_ID}", "700 1 $aTwain, Mark,$eeditor.$uSecret", "710 2 $4pbl"]
SEARCH = "/links/search?bib=b1&field="


@pytest.fixture
def library(tmp_path, quick_passwords):
    library = Library(tmp_path / "site")
    library.configure('withhold = ["700$u"]')
    library.load(TWAIN, AUSTEN, book(*FIELDS)).run("password", input=PASSWORD + "\n")
    return library


@pytest.fixture
def client(library):
    return madsrdf.create_app(library.path).test_client()


def form(client, path, action):
    """What the form with this button would send, without asking to confirm a change of words."""
    [found, *_] = html.fromstring(client.get(path).text).xpath(f"//form[.//button[@value='{action}']]")
    return dict(found.form_values()) | {"action": action, "ask": ""}


def token(client):
    return html.fromstring(client.get("/sign-in").text).xpath("//input[@name='token']/@value")[0]


def sign_in(client, password=PASSWORD, address="127.0.0.1", **more):
    data = {"token": token(client), "password": password, **more}
    return client.post("/sign-in", data=data, environ_base={"REMOTE_ADDR": address})


def test_the_password_is_stored_hashed_and_must_not_be_short(tmp_path):
    library = Library(tmp_path / "site").load(TWAIN)
    assert "at least 8" in library.run("password", input="short\n", status=1).stderr
    library.run("password", input=PASSWORD + "\n")
    stored = (library.path / "password").read_text()
    assert stored.startswith("scrypt:") and PASSWORD not in stored


def test_editing_is_off_without_a_password(library, client):
    sign_in(client)
    unlink = form(client, "/bibs/b1.html", "unlink")
    library.run("password", "--off")
    answers = [client.get("/sign-in"), client.get(SEARCH + "700/1"), client.post("/links/edit", data=unlink)]
    assert [answer.status_code for answer in answers] == [403] * 3
    assert library.table("log") == []


def test_an_editor_links_updates_and_unlinks_and_each_is_logged(library, client):
    assert sign_in(client).status_code == 303
    for path, action in [(SEARCH + "700/1", "link"), ("/bibs/b1.html", "update"), ("/bibs/b1.html", "unlink")]:
        assert client.post("/links/edit", data=form(client, path, action)).status_code == 303
    states = [state[:2] for state in library.states().values()]
    assert states == [("unlinked", ""), ("linked", TWAIN_ID), ("unlinked", "")]
    log = library.table("log")
    assert [row["action"] for row in log] == ["link", "update", "unlink"]
    assert {row["origin"] for row in log} == {"browser at 127.0.0.1"}
    shown = client.get("/bibs/b1.html").text
    assert log[0]["time"] in shown and "Secret" not in shown + client.get(SEARCH + "700/1").text


def test_a_link_whose_field_is_gone_can_be_removed(library, client):
    library.load(book())
    sign_in(client)
    assert client.post("/links/edit", data=form(client, "/bibs/b1.html", "drop")).status_code == 303
    assert library.states() == {}


@pytest.mark.parametrize(
    ("field", "query", "kind"),
    [("100/1", AUSTEN_ID, "Personal name"), ("700/1", "Twain, Mark", "Personal name"), ("710/1", "", "Corporate name")],
)
def test_the_search_comes_filled_in_and_set_to_the_fields_kind(client, field, query, kind):
    sign_in(client)
    shown = html.fromstring(client.get(SEARCH + field).text)
    [found] = shown.xpath("//form[.//input[@name='bib']][.//input[@name='q']]")
    assert (found.fields["q"], found.xpath(".//option")[0].text) == (query, kind)
    assert bool(shown.xpath("//button[@value='link']")) == bool(query)


@pytest.mark.parametrize(
    ("changes", "headers", "status"),
    [
        ({"token": ""}, {}, 403),
        ({"token": "é" * 64}, {}, 403),
        ({}, {"Sec-Fetch-Site": "cross-site"}, 403),
        ({"seen": "stale"}, {}, 409),
        ({"action": "burn"}, {}, 409),
        ({"bib": "b9"}, {}, 409),
        ({"action": "link", "authority": "nobody"}, {}, 409),
    ],
)
def test_a_forged_stale_or_wrong_form_changes_nothing(library, client, changes, headers, status):
    sign_in(client)
    data = form(client, "/bibs/b1.html", "unlink") | changes
    assert client.post("/links/edit", data=data, headers=headers).status_code == status
    assert library.table("log") == []


def test_a_form_is_refused_after_a_load_has_put_another_field_in_its_place(library, client):
    sign_in(client)
    data = form(client, SEARCH + "700/1", "link")
    library.load(book("700 1 $aOther.", *FIELDS))
    assert client.post("/links/edit", data=data).status_code == 409


@pytest.mark.parametrize("ending", ["sign out", "new password", "time"])
def test_a_session_ends(library, client, monkeypatch, ending):
    sign_in(client)
    data, cookie = form(client, "/bibs/b1.html", "unlink"), client.get_cookie(editing.COOKIE).value
    if ending == "sign out":
        client.post("/sign-out", data=data)
    elif ending == "new password":
        library.run("password", input="another password\n")
    else:
        monkeypatch.setattr(access, "SESSION_SECONDS", -60)
    client.set_cookie(editing.COOKIE, cookie)
    assert client.post("/links/edit", data=data).status_code == 403


def test_signing_in_needs_the_forms_token_and_gives_a_new_guarded_cookie(client):
    token(client)
    before = client.get_cookie(editing.COOKIE).value
    assert client.post("/sign-in", data={"password": PASSWORD}).status_code == 403
    sign_in(client)
    cookie = client.get_cookie(editing.COOKIE)
    assert cookie.value != before and cookie.http_only and cookie.same_site == "Lax"


def test_an_editors_page_is_never_given_to_a_visitor(client):
    sign_in(client)
    assert 'value="unlink"' in client.get("/bibs/b1.html").text
    assert 'value="unlink"' not in client.application.test_client().get("/bibs/b1.html").text


@pytest.mark.parametrize("place", ["//other.example/", "http://other.example/", "\\other.example", "a\r\nb"])
def test_signing_in_leads_only_to_this_site(client, place):
    location = sign_in(client, next=place).headers["Location"]
    assert location[0] == "/" and location[1].isalpha()


def test_failed_sign_ins_are_throttled_by_address_for_a_while(client, monkeypatch):
    assert [sign_in(client, "wrong").status_code for _ in range(6)] == [403] * 5 + [429]
    assert sign_in(client).status_code == 429
    assert sign_in(client, "wrong", address="127.0.0.2").status_code == 403
    now = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: now() + 301)
    assert sign_in(client).status_code == 303


def test_failures_from_many_addresses_are_throttled_too():
    throttle = Throttle()
    assert [throttle.attempt(f"127.0.0.{n}") for n in range(1, 52)] == [True] * 50 + [False]


def test_a_damaged_password_file_lets_nobody_in(library, client):
    (library.path / "password").write_text("no$such$hash")
    assert sign_in(client).status_code >= 400
    assert client.get(SEARCH + "700/1").status_code == 303
