"""What people add to a name that is no part of it: forms of address, degrees and relators."""

import re

from madsrdf.site.search.words import words_of
from madsrdf.standards.naco import fold
from madsrdf.standards.relators import CODES

_TITLES = """
dr prof professor doctor mr mrs ms miss mx sir dame lord lady rev revd reverend hon fr father sister capt captain col
gen lt maj phd md esq jr sr mme mlle mgr me pr madame monsieur docteur professeur abbé père herr frau dipl ing med phil
habil doktor mag dra sra srta don doña dom profesor profesora profa lic dott dottssa sig avv professore drs ir mevr dhr
hab inż doc judr mudr phdr rndr tri fru д-р проф акад доктор профессор
"""
_OTHER_RELATORS = """
auteur, autrice, auteure, éditeur, éditrice, éditeur scientifique, éditeur intellectuel, directeur de publication, dir,
traducteur, traductrice, trad, illustrateur, illustratrice, préfacier, compositeur, interprète, réalisateur,
photographe,
Verfasser, Verfasserin, Verf, Herausgeber, Herausgeberin, Hrsg, Hg, Übersetzer, Übersetzerin, Übers, Bearbeiter, Bearb,
Mitwirkender, Mitwirkende, Komponist, Komponistin, Illustratorin, Autor, Autorin,
autora, editora, traductor, traductora, ilustrador, ilustradora, compilador, coordinador, coord, tradutor, organizador,
autore, curatore, curatrice, a cura di, traduttore, traduttrice, illustratore, compositore,
redacteur, red, vertaler, samensteller, författare, översättare, redaktör, utgivare, forfatter, oversetter, oversætter,
kirjoittaja, kääntäjä, toimittaja, toim, kuvittaja, säveltäjä, tłumacz, tłumaczenie, tł, oprac, redakcja, překladatel,
szerző, fordító, szerk, yazar, çeviren, автор, авт, редактор, ред, переводчик, пер, составитель, сост, перекладач,
συγγραφέας, μεταφραστής, επιμελητής, مؤلف, محرر, مترجم, מחבר, עורך, מתרגם,
著, 著者, 編, 編著, 訳, 编, 编著, 主编, 译, 저, 지음, 옮김, et al, and others, u a
"""
_DATE_WORDS = "b d ca c fl born died active approximately circa geb gest né née mort"


def _words(text: str) -> tuple[str, ...]:
    return tuple(words_of(fold(text)))


TITLES = frozenset(word for word in _words(_TITLES) if len(word) > 1)
DATE_WORDS = frozenset(_words(_DATE_WORDS))
_RELATORS = frozenset(map(_words, [*CODES, *_OTHER_RELATORS.split(",")]))
_LONGEST = max(map(len, _RELATORS))
_CONJUNCTIONS = frozenset(_words("and et und y e och и"))
# Round brackets may hold a namesake's qualifier, and a full stop or a capital may begin the title of a work.
_AFTER_DATES = re.compile(r"(.*, [^,]*\d{3}\??-?)((?:\s*[,\[]|(?<=-) (?![A-Z]))[^\d(]+)")


def before_relators(words: list[str], least: int) -> int:
    """How many words come before the relators with which these end. At least `least` are taken as the name."""
    end = len(words)
    while True:
        last = end - (least < end < len(words) and words[end - 1] in _CONJUNCTIONS)
        starts = range(max(least, last - _LONGEST), last)
        start = next((start for start in starts if tuple(words[start:last]) in _RELATORS), None)
        if start is None:
            return end
        end = start


def without_relators_after_dates(text: str) -> str:
    found = _AFTER_DATES.fullmatch(text)
    words = list(_words(found[2])) if found else []
    return found[1] if found and words and not before_relators(words, 0) else text
