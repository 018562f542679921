from hypothesis import given
from hypothesis import strategies as st

from madsrdf.standards.headings import Heading, components, loose_key, loose_key_of_text, marc_key, marc_key_subfields

heading = Heading.from_marc_key


def test_a_label_leaves_out_control_subfields_and_relator_terms():
    reference = heading("5001 $wr$iAuthor:$aTwain,  Mark,$d1835-1910$eauthor$vMaps$0x")
    assert reference.label == "Twain, Mark, 1835-1910--Maps"
    assert heading("5112 $aCongress.$eJury$jauthor").label == "Congress. Jury"


def test_a_key_ignores_punctuation_but_not_subfield_boundaries():
    assert heading("1102 $aOpéra.$bChorus").key == heading("5102 $aOPERA$bChorus.").key
    keys = {heading(f"1102 $aOpera{boundary}Chorus").key for boundary in (" ", "$b", "$t", "$x")}
    assert len(keys) == 4


def test_a_heading_typed_in_one_subfield_has_the_same_loose_key():
    key = heading("1001 $aTwain, Mark,$d1835-1910$xHomes").key
    assert loose_key(key) == loose_key_of_text("Twain, Mark, 1835-1910--Homes")


def test_components():
    parts = components(heading("1001 $aHomer.$tIliad.$lLatin$xStyle$y1900$zPeru$vMaps"))
    assert [part.kind for part in parts] == ["00", "30", "50", "48", "51", "55"]
    assert parts[1].label == "Iliad. Latin"


@given(st.lists(st.tuples(st.sampled_from("abd0"), st.text("ab $.", min_size=1))))
def test_a_marc_key_gives_back_its_subfields(subfields):
    assert marc_key_subfields(marc_key("100", "1 ", subfields)) == subfields
