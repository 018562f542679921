"""Damage for sound samples, and how many examples a run tries."""

import os
import re

from hypothesis import settings
from hypothesis import strategies as st

from tests.marc.test_damage import TOKENS

# `make fuzz` sets this. Its runs are random, keep what failed for the next, and count a slow example as a hang.
TIMES = int(os.environ.get("MADSRDF_FUZZ_TIMES", "0"))

ODD_TEXTS = [
    *"\0\t\n\r\x1b\x7f\x85\x98\x9c\xa0\u0301\u200f\u2028\ufeff\ufffe\U0001f600²٣ßİ\\\"'<>&%{}()[]$|^*?:;,./-+=#@ ",
    *("", "-1", "0", "00000", "9" * 30, "9" * 5000, "1e999", "nan", "..", "%zz", "http://", "http://[", "(DLC)"),
    *("&#0;", "&#xD800;", "\\ud800", "{U+D800}", "{U+110000}", "null", "0000-00-00", "9999-12-31T23:59:59-23:59"),
]
TEXTS = st.lists(st.sampled_from(ODD_TEXTS) | st.text(max_size=3), min_size=1, max_size=3).map("".join)

_JUNK = st.sampled_from(TOKENS) | TEXTS.map(str.encode) | st.binary(max_size=3)
_WORD = re.compile(rb"[\w-]+")


def examples(count):
    if not TIMES:
        return settings(max_examples=count)
    kept = settings.get_profile("default").database
    return settings(max_examples=count * TIMES, derandomize=False, database=kept, deadline=10_000, print_blob=True)


@st.composite
def damaged(draw, data):
    """Bytes or words are replaced, and runs of bytes are dropped, moved or repeated."""
    for _ in range(draw(st.integers(1, 3))):
        # Hypothesis favours small numbers, which would damage little but the beginning.
        start = draw(st.integers(0, 2**16)) * 7919 % (len(data) + 1)
        end = start + draw(st.sampled_from([0, 1, 2, 5, 12, 60, len(data)]))
        kind = draw(st.sampled_from(["word", "word", "replace", "drop", "move", "repeat"]))
        if kind == "word" and (word := _WORD.search(data, start)):
            start, end = word.span()
        if kind == "repeat":
            put = data[start:end][:60] * draw(st.sampled_from([2, 300]))
        elif kind == "move":
            put = data[draw(st.integers(0, len(data))) :][:40]
        else:
            put = b"" if kind == "drop" else draw(_JUNK)
        data = data[:start] + put + data[end:]
    return data


def damaged_text(samples):
    chosen = st.sampled_from(samples).flatmap(lambda text: damaged(text.encode()))
    return chosen.map(lambda data: data.decode(errors="replace"))
