"""What an external store notes of the site, in a graph beside the site's own: above all, how far it has come."""

import json
from collections import Counter

from madsrdf.errors import ExternalStoreError
from madsrdf.rdf.terms import PREFIXES, literal
from madsrdf.site.read.view import View
from madsrdf.site.sparql.external.client import SECONDS_TO_LOOK, ExternalClient

POSITION, TO_DELETE, DIGEST, FILE_BEGUN, FILE_ENDED = (
    f"<{PREFIXES['mx']}{name}>" for name in ("position", "doomed", "digest", "fileBegun", "fileEnded")
)


def notes_graph(graph: str) -> str:
    return f"<{graph}-sync>"


def position_note(view: View, position: int) -> str:
    """With enough of the change at that place in the log to tell one history from another."""
    change = next(((one.time, one.path, one.activity) for one in view.changes_after(position - 1, 1)), None)
    return f"{position} {view.profile.base} {json.dumps(change)}".replace('"', "")


class Notes:
    """The graph of notes."""

    def __init__(self, client: ExternalClient) -> None:
        self._client = client
        self._site, self.graph = f"<{client.graph}>", notes_graph(client.graph)

    def _pattern(self, predicate: str, value: str = "?note", subject: str = "") -> str:
        return f"GRAPH {self.graph} {{ {subject or self._site} {predicate} {value} }}"

    def _values(self, predicate: str) -> list[str]:
        return self._client.select(
            f"SELECT ?note WHERE {{ {self._pattern(predicate, subject='?s')} }}", SECONDS_TO_LOOK
        )

    def position(self, view: View) -> int | None:
        """None if the note is missing, or is of another site or of a history that a restore undid."""
        notes = self._values(POSITION)
        positions = [found for note in notes if (found := _position_in(note, view)) is not None]
        if not positions or len(positions) != len(notes):
            return None
        any_triple = f"SELECT ?s WHERE {{ GRAPH {self._site} {{ ?s ?p ?o }} }} LIMIT 1"
        return max(positions) if not max(positions) or self._client.select(any_triple, SECONDS_TO_LOOK) else None

    def set_position(self, view: View, position: int) -> None:
        """The new note goes in before the old one goes out, so that there is always one."""
        note, old = literal(position_note(view, position)), self._pattern(POSITION)
        self._client.update(f"INSERT DATA {{ {self._pattern(POSITION, note)} }}")
        self._client.update(f"DELETE {{ {old} }} WHERE {{ {old} FILTER(STR(?note) != {note}) }}")

    def digest(self) -> str:
        """Of the site's own triples, if the store has them whole."""
        return " ".join(self._values(DIGEST))

    def drop_digest(self) -> None:
        self._client.update(f"DELETE {{ {self._pattern(DIGEST)} }} WHERE {{ {self._pattern(DIGEST)} }}")

    def add_digest(self, digest: str) -> None:
        self._client.update(f"INSERT DATA {{ {self._pattern(DIGEST, literal(digest))} }}")

    def has_files(self) -> bool:
        """Whether the store's own loader has been given files, and `accept_files` has yet to be called."""
        return bool(self._values(FILE_BEGUN))

    def accept_files(self, view: View) -> None:
        """Turn the notes of the files into a position, if each was loaded whole, once, into an empty store."""
        begun, ended = Counter(self._values(FILE_BEGUN)), Counter(self._values(FILE_ENDED))
        if not begun:
            return
        sets = {note.partition("/")[2] for note in begun}
        total, _, note = min(sets).partition(" ")
        if len(sets) > 1 or max(begun.values()) > 1 or self._values(POSITION) or _position_in(note, view) is None:
            raise ExternalStoreError(
                "the external store was loaded with a file twice, with files that are not of this site, or when it "
                f"was not empty; clear the graphs {self._site} and {self.graph}, and load the files again"
            )
        if len(ended) != int(total):
            raise ExternalStoreError(f"the external store has only {len(ended)} of the {total} files; load the rest")
        notes = f"GRAPH {self.graph} {{ ?s ?p ?o }}"
        self._client.update(
            f"DELETE {{ {notes} }} INSERT {{ {self._pattern(POSITION, literal(note))} }} WHERE {{ {notes} }}"
        )


def _position_in(note: str, view: View) -> int | None:
    number = note.partition(" ")[0]
    return int(number) if number.isdecimal() and note == position_note(view, int(number)) else None
