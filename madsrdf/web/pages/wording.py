"""The words in which pages give the data's own terms."""

import re
from collections.abc import Callable

from madsrdf.linking.codes import Action, Reason
from madsrdf.linking.wording import REASONS
from madsrdf.site.links.suggesting import Likeness
from madsrdf.standards.dates import in_words
from madsrdf.standards.languages import language_tag, names_no_language
from madsrdf.web.pages.long_lists import paged

TYPE_NAMES = {
    "PersonalName": "Person",
    "FamilyName": "Family",
    "CorporateName": "Corporate body",
    "ConferenceName": "Meeting",
    "Name": "Name",
    "NameTitle": "Name and title",
    "Title": "Title",
    "Topic": "Topic",
    "ComplexSubject": "Subject string",
    "Geographic": "Place",
    "HierarchicalGeographic": "Place in a hierarchy",
    "Temporal": "Period",
    "GenreForm": "Genre or form",
    "Medium": "Medium of performance",
    "Occupation": "Occupation",
}
FORMAT_NAMES = {
    "ttl": "Turtle",
    "jsonld": "JSON-LD",
    "json": "JSON-LD, expanded",
    "ndjson": "JSON-LD, one record per line",
    "nt": "N-Triples",
    "rdf": "RDF/XML",
    "madsxml.xml": "MADS XML",
    "marcxml.xml": "MARCXML",
}
ACTIONS_DONE = {
    Action.LINK: "linked",
    Action.UNLINK: "unlinked",
    Action.UPDATE: "updated",
    Action.REJECT: "rejected the match for",
    Action.UNDO: "put back",
}
LIKENESSES = {
    Likeness.HEADING: "same heading",
    Likeness.VARIANT: "a variant of the heading",
    Likeness.NUMBER: "same identifier, another heading",
    Likeness.NEIGHBOUR: "another heading",
}

# A language that is not here is shown by its MARC code.
_LANGUAGES = """
afr Afrikaans, alb Albanian, amh Amharic, ara Arabic, arm Armenian, aze Azerbaijani, baq Basque, bel Belarusian,
ben Bengali, bos Bosnian, bul Bulgarian, bur Burmese, cat Catalan, chi Chinese, cze Czech, dan Danish, dut Dutch,
eng English, epo Esperanto, est Estonian, fin Finnish, fre French, geo Georgian, ger German, gle Irish,
glg Galician, grc Ancient Greek, gre Modern Greek, guj Gujarati, heb Hebrew, hin Hindi, hrv Croatian,
hun Hungarian, ice Icelandic, ind Indonesian, ita Italian, jpn Japanese, kan Kannada, kaz Kazakh, kor Korean,
kur Kurdish, lat Latin, lav Latvian, lit Lithuanian, mac Macedonian, mal Malayalam, mao Maori, mar Marathi,
may Malay, mon Mongolian, nep Nepali, nor Norwegian, pan Panjabi, per Persian, pol Polish, por Portuguese,
rum Romanian, rus Russian, san Sanskrit, slo Slovak, slv Slovenian, spa Spanish, srp Serbian, swa Swahili,
swe Swedish, tam Tamil, tel Telugu, tgl Tagalog, tha Thai, tib Tibetan, tur Turkish, ukr Ukrainian, urd Urdu,
uzb Uzbek, vie Vietnamese, wel Welsh, yid Yiddish, zul Zulu
"""
LANGUAGE_NAMES = {entry.strip()[:3]: entry.strip()[4:] for entry in _LANGUAGES.split(",")}
_NAMES_BY_TAG = {language_tag(code): name for code, name in LANGUAGE_NAMES.items()}


def language_name(tag: str) -> str:
    """Empty for a tag that names only a script, which the reader can see."""
    return "" if names_no_language(tag) else _NAMES_BY_TAG.get(tag.partition("-")[0], tag)


def type_name(heading_type: str) -> str:
    return TYPE_NAMES.get(heading_type, "Bibliographic record")


def spelled_out(term: str) -> str:
    """`mx:seriesTracing` is "Series tracing"."""
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", term.rpartition(":")[2]).capitalize()


def reason_on_a_page(words: str, is_outside: bool = False) -> str:
    """The report's words, but that a number in another file is no fault."""
    own = "" if is_outside else "$0 names no record of this site"
    return words.replace(REASONS[Reason.NO_SUCH_NUMBER], own).lstrip("; ")


def as_sentence(message: str) -> str:
    """A message that was worded for a terminal. One that begins with a name in code keeps its small letter."""
    is_prose = message.startswith(("the ", "this ", "a ", "there ", "no "))
    text = message[0].upper() + message[1:] if is_prose else message
    return text if text.endswith((".", "?", "!")) else text + "."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def file_size(size: int) -> str:
    for unit, scale in (("GB", 1e9), ("MB", 1e6)):
        if size >= scale:
            return f"{size / scale:.1f} {unit}"
    return f"{max(size / 1e3, 0.1):.1f} kB"


def is_web_address(uri: str) -> bool:
    """Nothing else from a record is ever made a link."""
    return uri.lower().startswith(("http://", "https://", "ftp://"))


FILTERS: dict[str, Callable[..., object]] = {
    "number": "{:,}".format,
    "counted": counted,
    "paged": paged,
    "reason": reason_on_a_page,
    "sentence": as_sentence,
    "language_of_uri": lambda uri: LANGUAGE_NAMES.get(uri[-3:], uri[-3:]),
    "action_done": ACTIONS_DONE.get,
    "likeness": LIKENESSES.get,
    "type_name": type_name,
    "format_name": FORMAT_NAMES.get,
    "file_size": file_size,
    "day": lambda moment: in_words(moment[:10]),
    "is_web_address": is_web_address,
}
