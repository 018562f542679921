"""Damaged files, from their bytes to their triples: no traceback, and no undamaged record lost."""

import io
import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from madsrdf.errors import LinkError
from madsrdf.mads.profile import Profile
from madsrdf.marc.record import Field, Record
from madsrdf.site.links.decisions import read_decisions
from madsrdf.site.load.conversion import convert
from madsrdf.site.load.loading import LoadOptions
from madsrdf.site.load.workers import Workers
from madsrdf.site.summary import Reporter
from tests.corpus import ROOT
from tests.fuzz.damage import TEXTS, damaged, examples
from tests.marc.samples import LAYOUTS, authority, file_of, joined, read, written
from tests.site.sites import quads

SAMPLES = [record for path in sorted((ROOT / "data").glob("*.mrk")) for record in read(path).records]
MADS = re.findall(rb"(?s)<mads[ >].*?</mads>", (ROOT / "data/beyond-marc.mads.xml").read_bytes())
MADS_HEAD = re.search(rb"<madsCollection[^>]*>", (ROOT / "data/beyond-marc.mads.xml").read_bytes())[0]
NEIGHBOURS = [authority(9001, "Before, Ada"), authority(9002, "After, Zed")]
LABELS = {"Before, Ada, 1901-1977", "After, Zed, 1901-1977"}
PROFILE = Profile()


class Told(Reporter):
    def warning(self, message, is_repeat=False):
        pass

    def rejection(self, message):
        assert "madsrdf failed on it" not in message


def objects_of(data):
    """Oxigraph parses the triples, as it must to load them."""
    output = io.BytesIO()
    convert([io.BytesIO(data)], "nt", output.writelines, PROFILE, LoadOptions(), Workers(), Told())
    return {quad.object.value for quad in quads(output.getvalue())}


def plain(record):
    """The sample writers escape no delimiter but MarcEdit's."""
    return not any(re.search(r"[$|]", text) for field in record.fields for _, text in field.subfields)


@pytest.mark.parametrize("layout", LAYOUTS)
@examples(12)
@given(record=st.sampled_from(list(filter(plain, SAMPLES))), data=st.data())
def test_a_damaged_record_costs_neither_of_its_neighbours(layout, record, data):
    first, victim, last = written(layout, [NEIGHBOURS[0], record, NEIGHBOURS[1]])
    # What is left of a Symphony boundary may pass for the wrapped end of the field before it.
    spared = victim.index(b"FORM=") if layout == "symphony" else 0
    victim = victim[:spared] + data.draw(damaged(victim[spared:]))
    assert objects_of(joined(layout, [first, victim, last])) >= LABELS


@examples(30)
@given(st.sampled_from(MADS).flatmap(damaged))
def test_damaged_mads_costs_neither_of_its_neighbours(victim):
    sound = b"<mads><authority><topic>%s</topic></authority><identifier>%s</identifier></mads>"
    records = sound % (b"Before", b"z9001") + victim + sound % (b"After", b"z9002")
    assert objects_of(MADS_HEAD + records + b"</madsCollection>") >= {"Before", "After"}


@examples(40)
@given(record=st.sampled_from(SAMPLES), data=st.data())
def test_any_text_in_any_subfield_gives_sound_triples(record, data):
    fields = list(record.fields)
    for place in data.draw(st.lists(st.sampled_from(range(len(fields))), min_size=1, max_size=4)):
        old, text = fields[place], data.draw(TEXTS)
        if old.data is None:
            code = data.draw(st.sampled_from([*(code for code, _ in old.subfields), *"012468iwtu"]))
            others = [pair for pair in old.subfields if pair[0] != code]
            fields[place] = Field(old.tag, old.indicators, [*others, (code, text)])
        else:
            fields[place] = Field(old.tag, old.indicators, [], text or " ")
    assert objects_of(file_of("jsonl", [NEIGHBOURS[0], Record(record.leader, fields), NEIGHBOURS[1]])) >= LABELS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@examples(12)
@given(layout=st.sampled_from(list(LAYOUTS)), data=st.data())
def test_a_file_damaged_anywhere_is_read_or_named(encoding, layout, data):
    reading = read(data.draw(damaged(file_of(layout).decode().encode(encoding))))
    assert reading.raw or (layout == "oai-pmh" and not reading.records)


@examples(60)
@given(delimiter=st.sampled_from(",;\t"), row=damaged(b'b2,650,"Cats, wild",t2,reject'))
def test_a_damaged_row_of_decisions_refuses_the_file_or_costs_no_other(delimiter, row):
    lines = [b"bib,field,heading,authority,decision", b"b1,100,Clare,p1,accept", row, b"b3,651,Ely,g1,accept"]
    with suppress(LinkError):
        decisions = read_decisions(b"\r\n".join(lines).replace(b",", delimiter.encode()), "review.csv")
        assert (decisions[0].bib, decisions[-1].bib, decisions[-1].words) == ("b1", "b3", "accept")
