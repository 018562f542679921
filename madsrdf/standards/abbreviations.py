"""Whether the full stop after a word belongs to it."""

import re

# One with no vowel, such as Mfg., need not be here. One that is a word too, such as Mass., must not be.
_WORDS = """
abt acad adm afd agric akad amer approx archit ariz assn assoc ausg avd ave bibl biol bros bur ca calif capt cent chem
cia cie circ co coll colo comm conf cong conn corp cía dep dept depto dir div dott econ ed eds educ elec eng engl esq
est estab etc exec fac fla gebr gen geogr geol ges gov govt hist hon hosp impr inc ind inst int internat intl inz izd
jun kaiserl kan komm kungl königl lib libr lieut ltda maj math med mem messrs mich minn misc mlle mme mun mus nat natl
neb nev no obs okla op orch org pharm phil philos phys pres proc prof prov pte pub publ rec ref reg rep res rev riv
sask sci secr sem ser serv soc sra sta ste sto supp suppl supt techn tenn tex theol trans univ verb verl vol vols wis
wiss wyo zool
"""
_ABBREVIATIONS = frozenset(_WORDS.split())

_LAST_WORD = re.compile(r"(\.?)\b([^\W\d_]+)\.$")
_NO_VOWEL = re.compile(r"[B-DF-HJ-NP-TV-XZb-df-hj-np-tv-xz][b-df-hj-np-tv-xz]+")


def ends_in_abbreviation(text: str) -> bool:
    """An initial and an ellipsis count as abbreviations."""
    found = _LAST_WORD.search(text)
    if not found:
        return text.endswith("...")
    after_stop, word = found.groups()
    is_short = len(word) == 1 or (after_stop and len(word) == 2)
    is_listed = word.lower() in _ABBREVIATIONS and not word.isupper()
    return bool(is_short or is_listed or _NO_VOWEL.fullmatch(word))
