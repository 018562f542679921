"""Notes, sources and links to the web."""

from typing import NamedTuple

from madsrdf.errors import Problem
from madsrdf.mads.from_marc.builder import COMMON_DETAILS, Builder, facts_of
from madsrdf.marc.record import Field
from madsrdf.standards.iris import checked_iri, leading_iri


class Note(NamedTuple):
    codes: str
    type: str


NOTE_TYPES = {
    "260": Note("ai", "see"),
    "360": Note("ai", "see also"),
    "663": Note("abt", "see also"),
    "664": Note("abt", "see"),
    "665": Note("a", "history reference"),
    "666": Note("a", "explanatory reference"),
    "667": Note("a", "nonpublic"),
    "670": Note("ab", "source"),
    "672": Note("abfi", "related title"),
    "673": Note("abfi", "unrelated title"),
    "675": Note("a", "notFound"),
    "677": Note("a", "definition"),
    "678": Note("ab", "history"),
    "680": Note("ai", ""),
    "681": Note("ai", "subject example"),
    "682": Note("ai", "deleted heading information"),
    "688": Note("ai", "application history"),
}
DETAILS = {
    "u": "sourceURI",
    "v": "source",
    "w": "bibNumber",
    "0": "identifier",
    "1": "thing",
    "4": "relationship",
    "5": "institution",
    **COMMON_DETAILS,
}
URL_CODES = "u3yz"


def add_note(builder: Builder, field: Field) -> None:
    codes, note_type = NOTE_TYPES[field.tag]
    texts, facts = field.values(codes), facts_of(field, DETAILS)
    attributes = {"type": note_type} if note_type else {}
    if field.tag == "670" and (cited := " ".join(field.values("a"))) != " ".join(texts):
        attributes["xlink:title"] = cited
    if field.tag == "682":
        facts += [("successor", heading) for heading in field.values("a")]
    if facts and (address := field.first("u")) and (uri := _checked(builder, field, address)):
        attributes["xlink:href"] = uri
        if uri == address:
            facts.remove(("sourceURI", address))
    # Each $a of a 675 is a source of its own.
    for text in texts if field.tag == "675" and texts else [" ".join(texts)]:
        builder.add("note", text, attributes)
        builder.describe(facts)


def add_urls(builder: Builder, field: Field) -> None:
    label = " ".join(field.values("3yz"))
    for address in field.values("u") or [""]:
        if address and (uri := _checked(builder, field, address)):
            attributes = {"displayLabel": label, "note": "" if checked_iri(address) == uri else address}
            builder.add("url", uri, {name: text for name, text in attributes.items() if text})
        elif address or label:
            builder.add("note", f"{label} {address}".strip(), {"type": "location"})


def _checked(builder: Builder, field: Field, address: str) -> str | None:
    uri = leading_iri(address)
    if uri is None:
        builder.problems.append(Problem("not a URL", f"{field.tag} $u", f'"{address[:80]}" is not a URL; kept as text'))
    elif " " in address:
        message = f'"{address[:80]}" has blanks; the link is {uri[:80]}'
        builder.problems.append(Problem("blanks in a URL", f"{field.tag} $u", message))
    return uri
