"""The words by which a bib is found, and its title as it files."""

from madsrdf.linking.forms import article_of
from madsrdf.marc.record import Record
from madsrdf.rdf.bib import STANDARD_NUMBERS, TITLE_CODES
from madsrdf.site.search.words import words_of
from madsrdf.standards.naco import fold
from madsrdf.standards.text import without_marks

# By tag, the subfields that are searched. An 880 is searched as the field that it stands for.
_SEARCHED = {
    "245": TITLE_CODES + "c",
    **dict.fromkeys(("130", "240", "246"), "abnp"),
    **dict.fromkeys(("100", "110", "111", "700", "710", "711", "720"), "abqt"),
}


def filing_and_words(bib: Record, label: str) -> tuple[str, str]:
    """The bib must have nothing in it that is withheld. Without a title, it files under its label."""
    texts, title = [], ""
    for field in bib.fields:
        tag = field.first("6")[:3] if field.tag == "880" else field.tag
        if codes := _SEARCHED.get(tag):
            texts += field.values(codes)
            if field.tag == "245" and not title:
                title = article_of(" ".join(field.values(TITLE_CODES)), field.indicators[1])[1]
        elif tag in STANDARD_NUMBERS and (number := STANDARD_NUMBERS[tag][1].match(field.first("a"))):
            texts.append(number[1].replace("-", "").replace(" ", ""))
    words = fold(without_marks(" ".join(texts)))
    return fold(without_marks(title)) or fold(label), words if words.isascii() else " ".join(words_of(words))
