"""A heading's subfields as MADS descriptors: names, titles, topics, periods, places and genres."""

import re
import unicodedata
from xml.etree.ElementTree import Element, SubElement

from madsrdf.mads.from_marc.builder import XmlAttributes, child
from madsrdf.mads.model.punctuation import unpunctuated
from madsrdf.standards.headings import NAME_KINDS, Heading, components
from madsrdf.standards.text import NON_SORT_BEGIN, NON_SORT_END, without_marks

NAME_TYPES = {"00": "personal", "10": "corporate", "11": "conference"}
TERM_ELEMENTS = {
    "48": "temporal",
    "51": "geographic",
    "55": "genre",
    "81": "geographic",
    "82": "temporal",
    "85": "genre",
}

# The type of `namePart` that a subfield of a personal name starts. Any other joins the part before it.
PERSONAL_PARTS = {"a": "", "b": "termsOfAddress", "c": "termsOfAddress", "d": "date", "j": "termsOfAddress"}
TITLE_PARTS = {"n": "partNumber", "p": "partName"}

_MARKED_ARTICLE = re.compile(f"{NON_SORT_BEGIN}([^{NON_SORT_END}]*){NON_SORT_END}(\\s*)(.+)")


def add_descriptors(parent: Element, heading: Heading, attributes: XmlAttributes, non_filing: int) -> None:
    """`attributes` go on the first descriptor only."""
    parts = components(heading) or [Heading("50", "  ", [])]
    for position, part in enumerate(parts):
        is_last = position == len(parts) - 1
        if part.kind in NAME_KINDS:
            _add_name(parent, part, attributes, is_last)
        elif part.kind == "30":
            _add_title(SubElement(parent, "titleInfo", attributes), part, non_filing)
        else:
            child(parent, TERM_ELEMENTS.get(part.kind, "topic"), without_marks(part.label), attributes)
        attributes = {}


def name_type(heading: Heading) -> str:
    return "family" if heading.kind == "00" and heading.indicators[0] == "3" else NAME_TYPES[heading.kind]


def _add_name(parent: Element, name: Heading, attributes: XmlAttributes, is_last: bool) -> None:
    element = SubElement(parent, "name", {"type": name_type(name), **attributes})
    parts = _name_parts(name)
    for position, (part_type, text) in enumerate(parts, 1):
        text = without_marks(unpunctuated(text, is_last and position == len(parts)))
        child(element, "namePart", text, {"type": part_type} if part_type else None)


def _name_parts(name: Heading) -> list[list[str]]:
    parts: list[list[str]] = []
    previous = ""
    for code, text in name.subfields:
        if name.kind == "00":
            if code == "q" and parts:
                parts[0][1] = f"{parts[0][1].rstrip(',')} {text}"
                continue
            starts_part = code in PERSONAL_PARTS
        else:
            starts_part = name.kind == "10" and (code in "ab" or previous in "ab")
        if starts_part or not parts:
            parts.append([PERSONAL_PARTS.get(code, "") if name.kind == "00" else "", text])
        else:
            parts[-1][1] += " " + text
        previous = code
    return parts


def _add_title(element: Element, title: Heading, non_filing: int) -> None:
    parts: list[list[str]] = []
    for code, text in title.subfields:
        if code in TITLE_PARTS or not parts:
            parts.append([TITLE_PARTS.get(code, "title"), text])
        else:
            parts[-1][1] += " " + text
    article, parts[0][1] = split_article(parts[0][1], non_filing)
    if article:
        child(element, "nonSort", article)
    for position, (name, text) in enumerate(parts, 1):
        child(element, name, without_marks(unpunctuated(text, position == len(parts))))


def split_article(title: str, non_filing: int) -> tuple[str, str]:
    """The characters that do not file, by non-sort marks or by count, and the rest."""
    if marked := _MARKED_ARTICLE.fullmatch(title):
        return marked[1].replace(NON_SORT_BEGIN, "") + marked[2], marked[3]
    if not non_filing:
        return "", title
    # MARC counts each diacritic as a character; systems that compose their text do not.
    for form in (unicodedata.normalize("NFD", title), title):
        article, rest = form[:non_filing], form[non_filing:]
        if (
            rest.strip()
            and (not article[-1].isalnum() or article[-1] in "ʻʼ" or not article.isascii())
            and not unicodedata.combining(rest[0])
        ):
            return unicodedata.normalize("NFC", article), unicodedata.normalize("NFC", rest).strip()
    return "", title
