"""A bib's headings as its links leave them. They take the place of those that its description has from the load."""

import orjson

from madsrdf.linking.fields import BibField, authority_heading, cleaned
from madsrdf.linking.forms import covered_by
from madsrdf.linking.properties import statement
from madsrdf.marc.record import Field
from madsrdf.rdf.bib_headings import PROPERTIES, BibHeading, headings_in
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.links.bib import Bib
from madsrdf.site.read.triples import BEFORE_HEADINGS
from madsrdf.standards.bib_headings import MAIN_ENTRIES
from madsrdf.standards.headings import SUBDIVISIONS, Heading

# With one of these, a heading names something other than what its beginning does.
_FURTHER_PARTS = SUBDIVISIONS | {"t", "j"}


def with_headings(bib: Bib, rows: dict[int, FieldRow], outside: dict[int, str]) -> dict[int, FieldRow]:
    """`rows` and the `outside` URIs are by the position of the field. The first row takes the fields that have none."""
    with_linked_parts = {position for position, part in bib.links if part}
    fields = {found.position: found for found in bib.fields}
    texts = {
        position: _text(bib, fields[position], position in with_linked_parts) if position in fields else cleaned(field)
        for position, field in enumerate(bib.record.fields)
        if field.tag in PROPERTIES
    }
    main_entry = next((bib.published(text) for text in texts.values() if text.tag in MAIN_ENTRIES), None)
    by_row: dict[int, list[BibHeading]] = {}
    first = min(rows)
    for position, text in texts.items():
        published = bib.published(text)
        headings = headings_in(published, main_entry)
        if published != text and statement(published, None).is_of_thing and not statement(text, None).is_of_thing:
            continue  # without its withheld $j or $t, the field would name a contributor
        if headings and position in fields and (outside[position] or fields[position].place in bib.links):
            uris = _authorities(bib, fields[position].with_text(text), outside[position])
            headings[-1] = headings[-1]._replace(authorities=" ".join(dict.fromkeys(uris)))
        by_row.setdefault(position if position in rows else first, []).extend(headings)
    stored = {position: orjson.dumps(found, tuple).decode() for position, found in by_row.items()}
    stored.setdefault(first, "[]")
    return rows | {
        position: rows[position]._replace(components=rows[position].components + BEFORE_HEADINGS + text)
        for position, text in stored.items()
    }


def _text(bib: Bib, found: BibField, has_linked_parts: bool) -> Field:
    link = bib.links.get(found.place)
    return bib.text_of(found) if has_linked_parts else link.text if link else found.field


def _authorities(bib: Bib, current: BibField, outside: str) -> list[str]:
    """An authority for a part of the heading, such as the master in "Follower of", does not identify it."""
    profile, uris = bib.matcher.profile, []
    if (authority := bib.authority_of(current)) and _is_whole(current, bib.links[current.place].marc_key):
        uris.append(f"{profile.base}/{authority.path}")
    if outside and (uris or not authority):
        key = next(iter(profile.numbers.keys(outside)), "")
        # Without the record there is no telling how much of a longer heading a number stands for, but in FAST.
        is_fast = key.startswith("fast:") and not bib.numbers_of_subdivisions(current)
        if is_fast or not _further_parts(current.own_heading):
            uris += filter(None, [profile.numbers.source_uri(key)])
    return uris


def _is_whole(current: BibField, marc_key: str) -> bool:
    length = len(current.own_heading.subfields)
    if length > 1 and (covered := covered_by(current, marc_key)) is not None:
        return covered == length
    # The field is in another script or is flagged, so only the parts can be compared.
    return _further_parts(current.heading) == _further_parts(authority_heading(marc_key))


def _further_parts(heading: Heading) -> list[str]:
    return ["x" if code in SUBDIVISIONS else code for code, _ in heading.subfields if code in _FURTHER_PARTS]
