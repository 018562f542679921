import re
from functools import cache

import pytest

from tests.conversions import Converted, corpus_rdf
from tests.corpus import DATA, ROOT, needs_corpus

FILES = sorted((ROOT / "templates" / "examples").glob("*.rq"))
AUSTEN = "Austen, Jane, 1775-1817"
# What each query must find in the sample library, and what it must not.
EXPECTED = {
    "born-between": (["Brontë, Emily, 1818-1848", "Darwin, Charles, 1809-1882"], [AUSTEN]),
    "occupation-and-birthplace": (["Naturalists", "Shrewsbury (England)", AUSTEN], ["Winchester (England)"]),
    "terms-beneath-a-topic": (["Science", "Biology", "Evolution (Biology)", "Natural selection"], ["Scientists"]),
    "earlier-names": (["Royal Astronomical Society", "Astronomical Society of London"], ["British Museum"]),
    "look-up-by-label": ([AUSTEN], ["Aristotle, 384 B.C.-322 B.C."]),
    "works-by-a-person": (["Emma : a novel in three volumes.", f"{AUSTEN}. Pride and prejudice"], ["Arabian nights"]),
}
each_example = pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)


@cache
def sample():
    return Converted(DATA)


def test_the_docs_have_the_same_titles_and_queries():
    text = (ROOT / "docs" / "sparql-examples.md").read_text("utf-8")
    documented = [f"# {title}\n{query}" for title, query in re.findall(r"(?s)\n## (.*?)\n.*?```sparql\n(.*?)```", text)]
    assert documented == [file.read_text("utf-8") for file in FILES]
    assert [file.stem[3:] for file in FILES] == list(EXPECTED)


@each_example
def test_on_the_sample_library(file):
    found = {term.value for row in sample().store.query(file.read_text("utf-8")) for term in row}
    wanted, unwanted = EXPECTED[file.stem[3:]]
    assert found >= set(wanted)
    assert found.isdisjoint(unwanted)


@needs_corpus
@each_example
def test_on_the_corpus(file):
    assert len(list(corpus_rdf().store.query(file.read_text("utf-8")))) >= 5
