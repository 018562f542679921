"""A link as a row of the catalogue's `links` table."""

import json
from typing import Any

from madsrdf.linking.links import Link
from madsrdf.marc.record import Field


def columns_of(link: Link) -> tuple[object, ...]:
    """A 240's name is kept with the field as received."""
    texts = (
        _text(link.received, *filter(None, [link.name_key])),
        None if link.agreed == link.received else _text(link.agreed),
        link.written and _text(link.written),
    )
    authority = (link.marc_key, link.number)
    return (link.state, link.method, link.authority, link.field_name, *texts, *authority, link.is_attached)


def link_in(*columns: Any) -> Link:
    state, method, authority, name, received, agreed, written, marc_key, number, is_attached = columns
    field, name_key = _field(received)
    fields = (field, _field(agreed)[0] if agreed else field, _field(written)[0] if written else None)
    return Link(state, method, authority, name, *fields, marc_key, number, bool(is_attached), name_key)


def _text(field: Field, *more: str) -> str:
    return json.dumps([field.tag, field.indicators, field.subfields, *more])


def _field(text: str) -> tuple[Field, str]:
    tag, indicators, subfields, *more = json.loads(text)
    return Field(tag, indicators, [(code, value) for code, value in subfields]), "".join(more)
