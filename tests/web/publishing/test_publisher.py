"""What is written, what a second run changes, and what it must leave alone."""

import os
import re
import unicodedata
from urllib.parse import unquote, urljoin, urlsplit

import pytest
from lxml import html

from madsrdf.errors import SiteError
from madsrdf.site.export import output_folder
from tests.records import authority, stream
from tests.site.load.test_languages import yso
from tests.site.sites import rows, run
from tests.web.library import loaded
from tests.web.publishing.hosts import contents, published

TOPICS = [
    authority("t1", "150   $aMetals"),
    authority("t2", "150   $aMercury", "550   $wg$aMetals$0t1", "680   $iHushhush note"),
    authority("t3", "150   $aSilk", "450   $aHushhush cloth"),
]


@pytest.fixture
def site(tmp_path):
    return loaded(tmp_path / "site", *TOPICS, base="https://id.library.example")


def test_no_link_is_dead(under_a_path):
    files, seen = contents(under_a_path.folder), 0
    for name in (name for name in files if name.endswith(".html")):
        page = html.fromstring(files[name])
        assert not re.search("SPARQL|OpenRefine|Sign in|hange feed|OAI-PMH", page.find("body").text_content()), name
        for address in page.xpath("//@href | //@src | //@action | //@data-suggestions"):
            target = urlsplit(urljoin(f"/id/{name}", address))
            if not target.netloc:
                seen += 1
                assert unquote(target.path).removeprefix("/id/") in files, (name, address)
    assert seen > 10 * len([name for name in files if name.endswith(".ttl")])
    for address in re.findall(r"<loc>https://id.library.example/id/(.+?)</loc>", files["sitemap-1.xml"].decode()):
        assert (unquote(address) or "index.html") in files


def test_lists_can_be_read_to_their_ends_and_back(under_a_path):
    def walk(file, relation):
        while True:
            yield file
            if not (links := html.parse(file).xpath(f"//a[@rel='{relation}']/@href")):
                return
            file = file.parent / unquote(urlsplit(links[0]).path)

    folder = under_a_path.folder
    for first in ("browse/subjects.html", "authorities/names/n99000001.html"):
        pages = list(walk(folder / first, "next"))
        assert len(pages) == 2 and list(walk(pages[-1], "prev")) == pages[::-1]
    [z] = html.parse(folder / "browse/subjects.html").xpath("//a[.='Z']/@href")
    assert "Zinc 55" in (folder / "browse" / z).read_text()
    listed = [file.read_text().count("hasMADSCollectionMember") for file in folder.glob("*/subjects/coll*General.nt")]
    assert set(listed) == {62}


def test_every_file_system_can_hold_the_names(at_the_root):
    names = list(contents(at_the_root.folder))
    assert len({unicodedata.normalize("NFD", name).casefold() for name in names}) == len(names)
    for part in {part for name in names for part in name.split("/")}:
        assert not re.search(r'[<>:"\\|?*%#]|[. ]$|^(con|nul)(\.|$)', part, re.I) and len(part.encode()) < 200
    pages = [name for name in names if re.fullmatch(r"authorities/local/(?!collection_)[^/]+\.html", name)]
    assert [(len(pages),)] == rows(at_the_root.site, "SELECT count(*) FROM records WHERE scheme = 'local'")
    assert {"authorities/local/Case.ttl", "authorities/local/Ёж.ttl"} <= set(names)


def test_a_second_run_writes_only_what_changed(site, tmp_path):
    def stamps():
        return {name: os.stat(tmp_path / "out" / name).st_mtime_ns for name in contents(tmp_path / "out")}

    run("publish", tmp_path / "out", "--site", site.directory)
    before = stamps()
    assert "0 files written" in run("publish", tmp_path / "out", "--site", site.directory).stderr
    assert {name for name, _ in stamps().items() - before.items()} <= {".madsrdf/files"}
    site.load(stream(authority("t1", "150   $aMetallic elements")))
    (tmp_path / "out/authorities/local/t3.ttl").unlink()
    published(site, tmp_path / "out")
    changed = {name for name, _ in stamps().items() - before.items()}
    assert "authorities/local/t2.html" in changed
    assert {name for name in changed if "/t3." in name} == {"authorities/local/t3.ttl"}
    published(site, tmp_path / "fresh")
    assert contents(tmp_path / "out") == contents(tmp_path / "fresh")


def test_what_is_withheld_is_removed_and_the_files_of_others_stay(site, tmp_path, caplog):
    out = tmp_path / "out"
    out.mkdir()
    (out / "robots.txt").write_text("mine")
    published(site, out, is_plain=True)
    own = ["robots.txt", "notes.txt", "authorities/local/t1.ttl", "authorities/local/t1/index.html"]
    for name in own:
        (out / name).write_text("mine")
    assert b"hushhush" in b"".join(data for name, data in contents(out).items() if "search-index" in name)
    settings = site.directory / "madsrdf.toml"
    settings.write_text('withhold = ["9XX", "680", "450"]\n' + settings.read_text())
    assert published(site, out)["left"] == 3
    after = contents(out)
    assert [name for name, data in after.items() if b"hushhush" in data.lower()] == []
    assert {after[name] for name in own} == {b"mine"}
    assert not (out / "authorities/local/t2").exists()
    assert "robots.txt is not as madsrdf wrote it" in caplog.text


@pytest.mark.parametrize("is_in_place", [False, True])
def test_a_run_that_is_cut_short_is_finished_by_the_next(site, tmp_path, monkeypatch, is_in_place):
    published(site, tmp_path / "out")
    site.load(stream(authority("t1", "150   $aMetallic elements"), authority("t4", "150   $aWool")))
    replace = os.replace

    def killed(source, target):
        if is_in_place or target.name != "t1.nt":
            replace(source, target)
        if target.name == "t1.nt":
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(output_folder.os, "replace", killed)
        published(site, tmp_path / "out")
    assert not published(site, tmp_path / "out")["left"]
    published(site, tmp_path / "fresh")
    assert contents(tmp_path / "out") == contents(tmp_path / "fresh")


@pytest.mark.needs("symlinks")
def test_nothing_is_written_through_a_link(site, tmp_path):
    for name in ("out", "elsewhere"):
        (tmp_path / name).mkdir()
    (tmp_path / "out/authorities").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(SiteError, match="leads out of"):
        published(site, tmp_path / "out")
    assert not list((tmp_path / "elsewhere").iterdir())


def test_a_heading_in_another_language_has_its_page(tmp_path):
    published(loaded(tmp_path / "site", yso("fin", heading="sade"), yso("swe", heading="regn")), tmp_path / "out")
    [file] = tmp_path.glob("out/authorities/*/*.madsxml.xml")
    page = html.parse(file.with_name(file.name.replace("madsxml.xml", "html")))
    [link] = page.xpath("//a[.='regn']/@href")
    assert page.xpath("string(//h1)") == "sade"
    assert html.parse(file.parent / link).xpath("string(//h1)") == "regn"
