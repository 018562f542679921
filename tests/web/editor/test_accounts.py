"""Each editor has an account, and the log says who decided."""

import csv
import json
import os
import shutil
import time
import unicodedata

import pytest
from lxml import html

import madsrdf
from madsrdf.site import access, accounts
from tests.linking.library import AUSTEN, AUSTEN_ID, PASSWORD, TWAIN, TWAIN_ID, Library, book
from tests.web.editor.cataloguer import Cataloguer, texts
from tests.web.editor.test_editing import sign_in

ZOE, LI = "Zoë Marsh", "李明"
BIB = "/bibs/b1.html"


@pytest.fixture
def library(tmp_path, quick_passwords):
    variant = "700 1 $aClemens, Samuel,$d1835-1910"
    library = Library(tmp_path / "site")
    library.load(TWAIN, AUSTEN, book(f"100 1 $aAusten, Jane,$d1775-1817$0{AUSTEN_ID}", variant))
    library.load(book(variant, number="b2"), book(variant, number="b3"))
    return with_editors(library, ZOE, LI)


@pytest.fixture
def client(library):
    return madsrdf.create_app(library.path).test_client()


def with_editors(library, *names):
    for name in names:
        library.run("editors", "add", name, input=PASSWORD + "\n")
    return library


def listed(library):
    return [row["name"] for row in json.loads(library.run("editors", "list", "--to", "json").stdout)]


def deciders(library):
    return [(row["action"], row["editor"]) for row in library.table("log")]


def is_signed_in(cataloguer):
    return cataloguer.client.get("/links/log").status_code == 200


def test_the_log_names_who_decided_and_who_undid_it_even_after_they_have_left(library):
    zoe, li = Cataloguer(library, name=ZOE), Cataloguer(library, name=LI)
    zoe.press(zoe.open(BIB), "Unlink")
    log = li.press(li.open("/links/undo?run=1"), "Undo the run")
    assert texts(log, "//li[@data-run]//bdi") == [LI, ZOE]
    library.run("editors", "remove", ZOE)
    assert (listed(library), is_signed_in(zoe), is_signed_in(li)) == ([LI], False, True)
    assert deciders(library) == [("unlink", ZOE), ("undo", LI)]
    assert [row["editor"] for row in json.loads(library.links("log", "--to", "json").stdout)] == [ZOE, LI]
    assert ZOE in library.links("log").stdout
    assert not is_signed_in(zoe) and with_editors(library, ZOE) and not is_signed_in(zoe)


def test_the_public_sees_no_name(library, client):
    zoe = Cataloguer(library, name=ZOE)
    zoe.press(zoe.open(BIB), "Unlink")
    paths = ["/", BIB, "/bibs/b1.jsonld", "/links", "/links.csv", "/activitystreams/feed/1", "/sign-in"]
    for path in [*paths, "/links/log", "/links/undo?run=1"]:
        answer = client.get(path, headers={"Accept": "text/html, */*"}, follow_redirects=True)
        assert answer.status_code == 200 and "Marsh" not in answer.text, path
    assert "Marsh" not in library.dump() + library.export("mrk").read_text("utf-8")


def test_a_new_password_ends_only_that_editors_sessions(library, client):
    zoe, li = Cataloguer(library, name=ZOE), Cataloguer(library, name=LI)
    library.run("editors", "password", ZOE.lower(), input="пароль подлиннее\n")
    assert (is_signed_in(zoe), is_signed_in(li), listed(library)) == (False, True, [ZOE, LI])
    assert [sign_in(client, password, name=ZOE).status_code for password in (PASSWORD, "пароль подлиннее")] == [
        403,
        303,
    ]


@pytest.mark.parametrize("name", ["<b>O'Hara</b> & co", "=1+1", "نور\u200cالدین", "../password", "सीता"])
def test_a_name_is_only_text(library, name):
    editor = Cataloguer(with_editors(library, name), name=name)
    editor.press(editor.open(BIB), "Unlink")
    for path in ("/links/log", "/links/undo?run=1", "/links/undo?bib=b1&field=100/1", BIB):
        assert texts(editor.open(path), "//main//bdi[@class='editor']") == [name]
    assert texts(editor.open("/"), "//nav//button") == [f"Sign out ({name})"]
    assert deciders(library) == [("unlink", "'=1+1" if name == "=1+1" else name)]


@pytest.mark.parametrize("typed", [" zoë  MARSH ", unicodedata.normalize("NFD", ZOE), f"\u200e{ZOE}"])
def test_a_name_is_known_however_it_is_typed(library, typed):
    assert "has an account already" in library.run("editors", "add", typed, status=1).stderr
    zoe = Cataloguer(library, name=typed)
    zoe.press(zoe.open(BIB), "Unlink")
    library.links("undo", "--editor", typed)
    assert deciders(library) == [("unlink", ZOE), ("undo", ZOE)]


@pytest.mark.parametrize(
    ("command", "name", "password", "cause"),
    [
        ("add", " ", PASSWORD, "needs a letter"),
        ("add", "a\x1b[2J", PASSWORD, "control characters"),
        ("add", "Zo\udceb", PASSWORD, "wrong encoding"),
        ("add", "a" * 101, PASSWORD, "at most 100"),
        ("add", "Ida", "short", "at least 8"),
        ("password", ZOE, "", "at least 8"),
        ("password", "Ida", PASSWORD, 'no editor is named "Ida"'),
        ("remove", "Zoe Marsh", "", 'no editor is named "Zoe Marsh"'),
    ],
)
def test_a_bad_name_or_password_changes_nothing(library, command, name, password, cause):
    before = {path: path.read_bytes() for path in (library.path / "editors").iterdir()}
    assert cause in library.run("editors", command, name, input=password + "\n", status=1).stderr
    assert {path: path.read_bytes() for path in (library.path / "editors").iterdir()} == before


def test_a_backup_has_the_accounts_with_their_passwords_hashed(library, tmp_path):
    library.run("backup", tmp_path / "copy")
    shutil.rmtree(library.path)
    assert is_signed_in(Cataloguer(Library(tmp_path / "copy"), name=LI))
    for path in (tmp_path / "copy/editors").iterdir():
        assert PASSWORD.encode() not in path.read_bytes()
        assert os.name == "nt" or path.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("damage", [b"", b"[]", b"\xff", b'{"name": 1, "password_hash": 2}'])
def test_a_damaged_account_is_reported_and_costs_no_other(library, client, damage):
    (path := library.path / "editors" / f"{accounts.key_of(ZOE)}.json").write_bytes(damage)
    assert f"{path} cannot be read" in library.run("editors", "list").stderr
    assert [sign_in(client, name=name).status_code for name in (ZOE, LI)] == [403, 303]
    library.run("editors", "password", ZOE, input=PASSWORD + "\n")
    assert listed(library) == [ZOE, LI]


def test_the_shared_password_works_beside_accounts_but_gives_no_name(library, client):
    library.run("password", input="a shared password\n")
    assert [sign_in(client, "a shared password", name=name).status_code for name in (ZOE, "Ida")] == [403, 403]
    anyone, zoe = Cataloguer(library, password="a shared password"), Cataloguer(library, name=ZOE)
    anyone.press(anyone.open(BIB), "Unlink")
    assert deciders(library) == [("unlink", "")]
    assert "accounts still work" in library.run("password", "--off").stderr
    assert (is_signed_in(anyone), is_signed_in(zoe)) == (False, True)
    library.run("editors", "remove", ZOE)
    assert "editing is off" in library.run("editors", "remove", LI).stderr
    assert client.get("/sign-in").status_code == 403


def test_guesses_at_a_name_are_throttled_and_answered_alike_whether_or_not_it_exists(client, monkeypatch):
    def guess(name, number):
        answer = sign_in(client, "wrong", f"127.0.1.{number}", name=name.upper() if number % 2 else name)
        return answer.status_code, answer.headers.get("Retry-After"), texts(html.fromstring(answer.text), "//main")

    real, unknown = ([guess(name, number) for number in range(11)] for name in (ZOE, "Ida"))
    assert real == unknown and [status for status, *_ in real] == [403] * 10 + [429]
    assert [sign_in(client, name=name).status_code for name in (ZOE, LI)] == [429, 303]
    now = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: now() + 301)
    assert sign_in(client, name=ZOE).status_code == 303


def test_an_unknown_name_costs_a_hash_as_a_known_one_does(client, monkeypatch):
    work = []
    monkeypatch.setattr(accounts, "generate_password_hash", lambda _: work.append("made"))
    monkeypatch.setattr(access, "check_password_hash", lambda *_: work.append("checked"))
    assert [sign_in(client, "wrong", name=name).status_code for name in ("Ida", ZOE)] == [403, 403]
    assert work == ["made", "checked"]


def test_signing_in_as_oneself_gives_no_more_guesses_at_another(client):
    for _ in range(4):
        assert (sign_in(client, "wrong", name=ZOE).status_code, sign_in(client, name=LI).status_code) == (403, 303)
    assert [sign_in(client, "wrong", name=ZOE).status_code for _ in range(2)] == [403, 429]


def test_a_command_names_its_editor(library, monkeypatch):
    library.links("auto", "--by-heading", "--editor", LI)
    library.links("reject", "b2", "700/1")
    monkeypatch.setenv("MADSRDF_EDITOR", "Ida Reed")
    library.links("add", "b1", "700/1", TWAIN_ID)
    library.links("remove", "b1", "700/1", "--editor", LI)
    assert "needs a letter" in library.links("undo", "--editor", "?", status=1).stderr
    assert deciders(library) == [("reject", ""), ("link", "Ida Reed"), ("unlink", LI)]


def test_a_file_of_decisions_names_the_editor_of_each_row(library, tmp_path):
    def apply(*names, status=0):
        with (file := tmp_path / "review.csv").open("w", encoding="utf-8", newline="") as opened:
            writer = csv.DictWriter(opened, [*rows[0], "Editor"])
            writer.writeheader()
            writer.writerows(row | {"decision": "y", "Editor": name} for row, name in zip(rows, names, strict=True))
        return library.links("review", "--apply", file, "--editor", LI, status=status).stderr

    library.links("auto", "--by-heading")
    rows = library.table("review")
    assert "row 3: an editor's name needs a letter" in apply(ZOE, "??", "", status=1)
    assert deciders(library) == []
    apply(ZOE.lower(), "", "'Abd al-Qadir")
    assert deciders(library) == [("link", ZOE), ("link", LI), ("link", "'Abd al-Qadir")]
    [run] = texts(Cataloguer(library, name=LI).open("/links/log"), "//li[@data-run]")
    assert "3 fields" in run and f"by {ZOE}, {LI}, 'Abd al-Qadir · command line" in run
