"""Where the shared corpus and standards lie, for the tests that read them."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"
STANDARDS = SHARED / "standards"
DATA = ROOT / "data"

needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus is not at ../shared/corpus")
