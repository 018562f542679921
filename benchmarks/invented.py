"""Invented names, subjects and bibs, for a benchmark without the corpus. The same seed gives the same records.

Their sizes, and the shares of their fields, are near those of the corpus: LC's names and subjects, and full bibs.
"""

import random
from collections.abc import Callable
from itertools import accumulate, product

from madsrdf.marc.record import Field, Record, control_field

NAMES = SUBJECTS = 4000


def _list(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",")]


_SYLLABLES = [
    "".join(letters)
    for letters in product(
        _list("b, br, c, ch, d, f, g, h, j, k, l, m, n, p, r, s, st, t, v, w, z"), "aeiou", ["", *"lnrs"]
    )
]
_COMMON_WORDS = _list(
    "the, of, and, in, for, on, a, to, history, united, states, report, new, studies, university, national, public, "
    "life, art, law, water, music, church, social, early, modern, development, education, health, policy, letters"
)
_ACCENTED = dict(zip("aeiounscz", "áéíöüñščž", strict=True))
_OTHER_SCRIPTS = [
    str.maketrans("abcdefghijklmnoprstuvwz", letters)
    for letters in (
        "абцдефгхийклмнопрстувшз",
        "αβχδεφγηιξκλμνοπρστυψωζ",
        "山川田中木林本村井上大小石原野松竹高島水金花月",
    )
]
_BODIES = _list("Institute, Society, Museum, College, Press, Council, Orchestra, Company, Historical Association")
_FEATURES = _list("River, Lake, Valley, Mountains, Island, Forest, Bay")
_TOPICS = _list("History, Law and legislation, Study and teaching, Social aspects, Economic aspects, Research, Design")
_FORMS = _list("Periodicals, Fiction, Congresses, Biography, Maps, Juvenile literature, Bibliography")
_LANGUAGES = _list("eng, eng, eng, eng, fre, ger, spa, ita, rus, chi, jpn, ara, por")
_RELATORS = _list("author, author, editor, translator, illustrator, compiler")


def _field(tag: str, indicators: str, *codes_and_texts: str) -> Field:
    return Field(tag, indicators, list(zip(codes_and_texts[::2], codes_and_texts[1::2], strict=True)))


class Inventor:
    """Makes up records from invented words."""

    def __init__(self, seed: int = 1) -> None:
        self._random = random.Random(seed)
        self._pick, self._between = self._random.choice, self._random.randint
        self._words = _COMMON_WORDS + [self._new_word() for _ in range(20_000)]
        # As in real text, a word is about as rare as its rank is high.
        self._weights = list(accumulate(1 / rank for rank in range(1, len(self._words) + 1)))
        self._forenames = [self._proper_name() for _ in range(600)]
        self._countries = [self._proper_name() for _ in range(40)]
        self._agencies = ["XX-" + self._new_word()[:4].title() for _ in range(60)]
        self._headings: set[str] = set()

    def authorities(self) -> list[Record]:
        kinds = [self._person, self._body, self._place, self._work, self._meeting]
        names = [self._authority("n", kind) for kind in self._random.choices(kinds, [80, 12, 3, 3, 2], k=NAMES)]
        kinds = [self._topic, self._feature]
        return names + [self._authority("sh", kind) for kind in self._random.choices(kinds, [94, 6], k=SUBJECTS)]

    def bibs(self, count: int) -> list[Record]:
        return [self._bib(number) for number in range(count)]

    def _new_word(self) -> str:
        return "".join(self._random.choices(_SYLLABLES, k=self._pick([1, 2, 2, 2, 3])))

    def _proper_name(self) -> str:
        word = self._new_word()
        if self._random.random() < 0.12:
            letter = self._pick(word)
            word = word.replace(letter, _ACCENTED.get(letter, letter), 1)
        return word.capitalize()

    def _text(self, least: int, most: int) -> str:
        words = self._random.choices(self._words, cum_weights=self._weights, k=self._between(least, most))
        return " ".join(words).capitalize()

    def _times(self, mean: float) -> range:
        """Mostly few and now and then many, as repeated fields are."""
        return range(int(self._random.expovariate(1 / mean) + self._random.random()))

    def _maybe(self, share: float, *fields: Field) -> list[Field]:
        return list(fields) if self._random.random() < share else []

    def _date(self, year: int) -> str:
        return f"{year}-{self._between(1, 12):02d}-{self._between(1, 28):02d}"

    def _place_name(self) -> str:
        return f"{self._proper_name()} ({self._pick(self._countries)})"

    def _body_name(self) -> str:
        return f"{self._proper_name()} {self._pick(_BODIES)}"

    def _personal_name(self) -> str:
        return f"{self._proper_name()}, {self._pick(self._forenames)}"

    def _person(self) -> list[Field]:
        surname, forename, middle = self._proper_name(), self._pick(self._forenames), self._pick(self._forenames)
        born = self._between(1750, 1995)
        died = str(born + self._between(25, 90)) if born < 1930 else ""
        is_dated = self._random.random() < 0.5

        def form(tag: str, name: str) -> Field:
            return _field(tag, "1 ", *(("a", f"{name},", "d", f"{born}-{died}") if is_dated else ("a", name)))

        name = f"{surname}, {forename}"
        dates = _field("046", "  ", "f", self._date(born), *(("g", died) if died else ()), "2", "edtf")
        return [
            form("100", name),
            *([dates] if is_dated else []),
            *self._maybe(0.45, _field("370", "  ", "a", self._place_name(), "e", self._place_name(), "2", "naf")),
            *self._maybe(0.3, _field("372", "  ", "a", self._text(1, 2), "a", self._text(1, 3), "2", "lcsh")),
            *self._maybe(0.3, _field("373", "  ", "a", self._body_name(), "2", "naf", "s", str(born + 22))),
            *self._maybe(0.4, _field("374", "  ", "a", self._text(1, 2), "a", self._text(1, 2), "2", "lcsh")),
            *self._maybe(0.4, _field("375", "  ", "a", self._pick(["Females", "Males"]), "2", "lcdgt")),
            *self._maybe(0.45, _field("377", "  ", "a", self._pick(_LANGUAGES))),
            *self._maybe(0.09, _field("378", "  ", "q", f"{forename} {middle}")),
            *self._maybe(0.45, form("400", f"{name} {middle}")),
            *self._maybe(0.25, form("400", name.lower().translate(self._pick(_OTHER_SCRIPTS)).title())),
            *(form("400", f"{self._proper_name()}, {forename}") for _ in self._times(0.3)),
            *self._maybe(0.02, _field("500", "1 ", "w", "r", "i", "Alternate identity:", "a", self._personal_name())),
        ]

    def _body(self) -> list[Field]:
        unit = ("b", f"Department of {self._text(1, 3)}") if self._random.random() < 0.4 else ()
        return [
            _field("110", "2 ", "a", self._body_name() + "." * bool(unit), *unit),
            *self._maybe(0.5, _field("368", "  ", "a", self._pick(_BODIES))),
            *self._maybe(0.4, _field("370", "  ", "e", self._place_name(), "2", "naf")),
            *self._maybe(0.2, _field("371", "  ", "a", f"1 {self._proper_name()} Street", "b", self._proper_name())),
            *(_field("410", "2 ", "a", f"{self._body_name()} of {self._text(1, 3)}") for _ in self._times(1.8)),
            *(_field("510", "2 ", "w", self._pick("ab"), "a", self._body_name()) for _ in self._times(0.4)),
        ]

    def _place(self) -> list[Field]:
        east, north = f"E{self._between(0, 179):03d}3000", f"N{self._between(0, 80):03d}1500"
        return [
            _field("151", "  ", "a", self._place_name()),
            *self._maybe(0.7, _field("034", "  ", "d", east, "e", east, "f", north, "g", north)),
            *(_field("451", "  ", "a", self._place_name()) for _ in self._times(5)),
        ]

    def _work(self) -> list[Field]:
        return [
            _field("130", " 0", "a", f"{self._proper_name()} {self._text(2, 5).lower()}"),
            _field("380", "  ", "a", self._pick(_FORMS)),
            *(_field("430", " 0", "a", f"{self._proper_name()} {self._text(2, 6).lower()}") for _ in self._times(1.5)),
        ]

    def _meeting(self) -> list[Field]:
        name, year = f"{self._proper_name()} Conference on {self._text(1, 4)}", self._between(1950, 2024)
        return [
            _field("111", "2 ", "a", name, "d", f"({year} :", "c", f"{self._proper_name()})"),
            *(_field("411", "2 ", "a", f"{self._proper_name()} Symposium") for _ in self._times(1)),
        ]

    def _subdivisions(self) -> list[str]:
        choices = [("x", _TOPICS, 0.5), ("z", self._countries, 0.4), ("y", ["20th century"], 0.1), ("v", _FORMS, 0.3)]
        chosen = [(code, self._pick(terms)) for code, terms, share in choices if self._random.random() < share]
        return [part for subfield in chosen for part in subfield]

    def _topic(self) -> list[Field]:
        term, subdivisions = f"{self._proper_name()} {self._text(0, 2).lower()}".strip(), self._subdivisions()
        heading = _field("150", "  ", "a", term, *subdivisions)
        if subdivisions:
            return [heading]
        return [
            heading,
            *(_field("450", "  ", "a", f"{self._proper_name()} {self._text(1, 2).lower()}") for _ in self._times(1.2)),
            *(_field("550", "  ", "w", "g", "a", self._text(1, 3)) for _ in self._times(1.2)),
            *self._maybe(0.12, _field("053", " 0", "a", f"QK{self._between(1, 999)}")),
            *self._maybe(0.07, _field("680", "  ", "i", f"Here are entered works on {self._text(8, 30).lower()}.")),
        ]

    def _feature(self) -> list[Field]:
        name, country = f"{self._proper_name()} {self._pick(_FEATURES)}", self._pick(self._countries)
        return [
            _field("151", "  ", "a", f"{name} ({country})"),
            *(_field("451", "  ", "a", self._place_name()) for _ in self._times(0.8)),
            *self._maybe(0.4, _field("781", " 0", "z", country, "z", name)),
        ]

    def _source(self) -> Field:
        year = self._between(1960, 2024)
        found = f"t.p. ({self._text(2, 4)}) page {self._between(2, 400)} ({self._text(2, 22)})"
        address = ("u", f"https://example.org/{self._new_word()}/{year}") if self._random.random() < 0.1 else ()
        return _field("670", "  ", "a", f"{self._text(2, 8)}, {year}:", "b", found, *address)

    def _control_fields(self, number: str, fixed_data: str) -> list[Field]:
        day = self._date(self._between(2000, 2024)).replace("-", "")
        return [
            control_field("001", number),
            control_field("003", "DLC"),
            control_field("005", f"{day}{self._between(0, 23):02d}{self._between(0, 59):02d}00.0"),
            control_field("008", day[2:] + fixed_data),
        ]

    def _authority(self, prefix: str, kind: Callable[[], list[Field]]) -> Record:
        fields = kind()
        while (heading := str(fields[0].subfields)) in self._headings:
            fields = kind()
        self._headings.add(heading)
        number, is_name = f"{prefix}99{len(self._headings):06d}", prefix == "n"
        agency, rules = self._pick(self._agencies), ("e", "rda") if is_name else ()
        fields += [
            *self._control_fields(
                number, "n| azannaabn          |a aaa     c" if is_name else "|| anannbabn          |a ana      "
            ),
            _field("010", "  ", "a", number),
            _field("040", "  ", "a", agency, "b", "eng", *rules, "c", agency, "d", self._pick(self._agencies)),
            *self._maybe(0.2 if is_name else 0.7, _field("667", "  ", "a", self._text(5, 9) + ".")),
            *(self._source() for _ in range(1 + len(self._times(1 if is_name else 0.1)))),
        ]
        if is_name:
            fields += self._maybe(0.6, _field("035", "  ", "a", f"({agency}){self._between(10**7, 10**8)}"))
            fields += self._maybe(0.1, _field("024", "7 ", "a", f"https://example.org/id/{number}", "2", "uri"))
        return Record("00000cz  a2200000n  4500", sorted(fields, key=lambda field: field.tag))

    def _bib(self, number: int) -> Record:
        year, author, pages = self._between(1900, 2024), self._personal_name(), self._between(20, 900)
        fields = [
            *self._control_fields(f"b{number}", f"s{year}    xx a     b    000 0 {self._pick(_LANGUAGES)} d"),
            _field("035", "  ", "a", f"({self._pick(self._agencies)}){self._between(10**8, 10**9)}"),
            _field("040", "  ", "a", self._pick(self._agencies), "b", "eng", "e", "rda"),
            *self._maybe(0.6, _field("100", "1 ", "a", f"{author},", "e", "author.")),
            _field("245", "10", "a", f"{self._text(2, 9)} :", "b", f"{self._text(4, 16)} /", "c", f"{author}."),
            _field("264", " 1", "a", f"{self._proper_name()} :", "b", f"{self._body_name()},", "c", f"{year}."),
            _field("300", "  ", "a", f"{pages} pages :", "b", "illustrations ;", "c", "24 cm"),
            _field("336", "  ", "a", "text", "b", "txt", "2", "rdacontent"),
            _field("337", "  ", "a", "unmediated", "b", "n", "2", "rdamedia"),
            _field("338", "  ", "a", "volume", "b", "nc", "2", "rdacarrier"),
            *(_field("500", "  ", "a", self._text(5, 25) + ".") for _ in self._times(4)),
            *self._maybe(0.4, _field("520", "  ", "a", self._text(40, 140) + ".")),
            *(_field("610", "20", "a", self._body_name() + ".") for _ in self._times(0.5)),
            *(_field("650", " 0", "a", self._text(1, 3), *self._subdivisions()) for _ in self._times(3.2)),
            *(_field("651", " 0", "a", self._place_name(), *self._subdivisions()) for _ in self._times(0.5)),
            *(
                _field("700", "1 ", "a", f"{self._personal_name()},", "e", f"{self._pick(_RELATORS)}.")
                for _ in self._times(0.7)
            ),
            *(_field("710", "2 ", "a", f"{self._body_name()},", "e", "issuing body.") for _ in self._times(0.9)),
            *self._maybe(0.5, _field("830", " 0", "a", f"{self._text(2, 6)} ;", "v", f"{self._between(1, 200)}.")),
            *(_field("856", "40", "u", f"https://example.org/{self._new_word()}/{number}") for _ in self._times(1.9)),
            *(_field("955", "  ", "a", self._text(2, 6), "d", self._date(2024)) for _ in self._times(3.5)),
        ]
        return Record("00000cam a2200000 i 4500", fields)
