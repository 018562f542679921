import codecs
import io
import re

import pytest

from madsrdf import Site
from tests.corpus import CORPUS, needs_corpus
from tests.site.sites import counts, dump, labels, of_records, run, tables

pytestmark = needs_corpus

FOLDER = CORPUS / "same-records"
TEXTS = ["marcedit.mrk", "marcxml.xml", "oai-pmh.xml", "marc-in-json.json", "marc-in-json-lines.jsonl"]
SAVINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("clean"))
    site.load(FOLDER / "clean.mrc")
    assert len(labels(site)) == 8
    return site


def converted(data):
    return run("convert", "-", "--to", "nt", input=data).stdout_bytes


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*")), ids=lambda path: path.name)
def test_each_file_is_the_same_records(clean, path):
    assert converted(path.read_bytes()) == of_records(dump(clean))
    before = tables(clean, ["meta"])
    assert counts(clean.load(path)) == {"unchanged": 8}
    assert tables(clean, ["meta"]) == before


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", TEXTS)
def test_a_text_file_may_be_saved_again(clean, name, saving):
    assert converted(SAVINGS[saving]((FOLDER / name).read_text(encoding="utf-8-sig"))) == of_records(dump(clean))


def test_xml_may_be_saved_in_a_code_page(clean):
    text = re.sub(r"<\?xml.*?\?>", "", (FOLDER / "marcxml-composed.xml").read_text(encoding="utf-8"))
    declared = '<?xml version="1.0" encoding="windows-1252"?>' + text
    assert converted(declared.encode("cp1252", "xmlcharrefreplace")) == of_records(dump(clean))


def test_mads_saved_another_way_is_unchanged(clean, tmp_path):
    site, mads = Site(tmp_path), dump(clean, "mads").decode()
    site.load(io.BytesIO(mads.encode()))
    assert dump(site) == dump(clean)
    prefixed = re.sub(r"<(/?)(\w+[ />])", r"<\1m:\2", mads).replace("xmlns=", "xmlns:m=")
    for text in (mads.replace("\n", "\r\n"), re.sub(r">\n\s*<", "><", mads), prefixed):
        assert counts(site.load(io.BytesIO(text.encode()))) == {"unchanged": 8}


def test_a_change_to_withheld_mads_is_kept_for_when_it_is_published(tmp_path):
    mads = """<mads xmlns="http://www.loc.gov/mads/v2"><authority><name type="personal"><namePart>Clare</namePart>
        </name></authority><identifier>p1</identifier><personInfo><gender>{}</gender></personInfo></mads>"""
    site = Site(tmp_path)
    (tmp_path / "madsrdf.toml").write_text('withhold = ["375"]')
    site.load(io.BytesIO(mads.format("Females").encode()))
    assert counts(site.load(io.BytesIO(mads.format("Males").encode()))) == {"changed": 1}
    (tmp_path / "madsrdf.toml").write_text("withhold = []")
    assert b'"Males"' in dump(site)
