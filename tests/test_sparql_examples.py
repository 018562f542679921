import re

import pytest

from madsrdf import Site
from tests.corpus import CORPUS, DATA, ROOT, needs_corpus
from tests.site.sparql.asking import Asker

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
    "search-by-words": (["Royal Astronomical Society"], ["Astronomy"]),
    "first-personal-names": (["Aristotle, 384 B.C.-322 B.C.", AUSTEN], ["Astronomy"]),
}
each_example = pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)


def loaded(folder, *files):
    Site(folder / "site").load(*files)
    return Asker(folder / "site")


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return loaded(tmp_path_factory.mktemp("sample"), DATA)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    authorities = [CORPUS / "authorities" / name for name in ("naf.mrc", "canadian-subjects.mrk")]
    return loaded(tmp_path_factory.mktemp("corpus"), *authorities)


def test_the_docs_have_the_same_titles_and_queries():
    text = (ROOT / "docs" / "sparql-examples.md").read_text("utf-8")
    documented = [f"# {title}\n{query}" for title, query in re.findall(r"(?s)\n## (.*?)\n.*?```sparql\n(.*?)```", text)]
    assert documented == [file.read_text("utf-8") for file in FILES]
    assert [file.stem[3:] for file in FILES] == list(EXPECTED)


@each_example
def test_on_the_sample_library(sample, file):
    found = set(sample(file.read_text("utf-8")))
    wanted, unwanted = EXPECTED[file.stem[3:]]
    assert found >= set(wanted)
    assert found.isdisjoint(unwanted)


@needs_corpus
@each_example
def test_on_the_corpus(corpus, file):
    assert len(corpus.terms(file.read_text("utf-8"))) >= 5
