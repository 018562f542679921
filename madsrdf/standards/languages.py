"""MARC language codes as language tags, and whether a text can be in a language."""

import re
import unicodedata
from functools import lru_cache

_PAIRS = """
aar:aa abk:ab afr:af aka:ak alb:sq amh:am ara:ar arg:an arm:hy asm:as ava:av ave:ae aym:ay aze:az bak:ba
bam:bm baq:eu bel:be ben:bn bis:bi bod:bo bos:bs bre:br bul:bg bur:my cat:ca ces:cs cha:ch che:ce chi:zh
chu:cu chv:cv cor:kw cos:co cre:cr cym:cy cze:cs dan:da deu:de div:dv dut:nl dzo:dz ell:el eng:en epo:eo
est:et eus:eu ewe:ee fao:fo fas:fa fij:fj fin:fi fra:fr fre:fr fry:fy ful:ff geo:ka ger:de gla:gd gle:ga
glg:gl glv:gv gre:el grn:gn guj:gu hat:ht hau:ha heb:he her:hz hin:hi hmo:ho hrv:hr hun:hu hye:hy ibo:ig
ice:is ido:io iii:ii iku:iu ile:ie ina:ia ind:id ipk:ik isl:is ita:it jav:jv jpn:ja kal:kl kan:kn kas:ks
kat:ka kau:kr kaz:kk khm:km kik:ki kin:rw kir:ky kom:kv kon:kg kor:ko kua:kj kur:ku lao:lo lat:la lav:lv
lim:li lin:ln lit:lt ltz:lb lub:lu lug:lg mac:mk mah:mh mal:ml mao:mi mar:mr may:ms mkd:mk mlg:mg mlt:mt
mon:mn mri:mi msa:ms mya:my nau:na nav:nv nbl:nr nde:nd ndo:ng nep:ne nld:nl nno:nn nob:nb nor:no nya:ny
oci:oc oji:oj ori:or orm:om oss:os pan:pa per:fa pli:pi pol:pl por:pt pus:ps que:qu roh:rm ron:ro rum:ro
run:rn rus:ru sag:sg san:sa sin:si slk:sk slo:sk slv:sl sme:se smo:sm sna:sn snd:sd som:so sot:st spa:es
sqi:sq srd:sc srp:sr ssw:ss sun:su swa:sw swe:sv tah:ty tam:ta tat:tt tel:te tgk:tg tgl:tl tha:th tib:bo
tir:ti ton:to tsn:tn tso:ts tuk:tk tur:tr twi:tw uig:ug ukr:uk urd:ur uzb:uz ven:ve vie:vi vol:vo wel:cy
wln:wa wol:wo xho:xh yid:yi yor:yo zha:za zho:zh zul:zu
"""
_TWO_LETTERS = {pair[:3]: pair[4:] for pair in _PAIRS.split()}
_NO_LANGUAGE = frozenset({"und", "mul", "zxx", "mis"})
_TAG = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?(-[a-z0-9]{5,8})*", re.ASCII)

# The first word of the Unicode name of a language's letters, where they are not Latin.
_LANGUAGES_BY_SCRIPT = {
    "LATIN": "sr kk uz",
    "CYRILLIC": "ru uk be bg mk sr kk ky mn tg tt uz",
    "GREEK": "el grc",
    "ARABIC": "ar fa ur ps",
    "HEBREW": "he yi",
    "CJK": "zh ja ko",
    "HIRAGANA": "ja",
    "KATAKANA": "ja",
    "HANGUL": "ko",
    "THAI": "th",
    "DEVANAGARI": "hi mr ne sa",
    "BENGALI": "bn as",
    "TAMIL": "ta",
    "ARMENIAN": "hy",
    "GEORGIAN": "ka",
    "ETHIOPIC": "am ti",
}
_LATIN = {"LATIN"}
_SCRIPTS: dict[str, set[str]] = {}
for _script, _languages in _LANGUAGES_BY_SCRIPT.items():
    for _language in _languages.split():
        _SCRIPTS.setdefault(_language, set()).add(_script)


@lru_cache(maxsize=1000)
def language_tag(code: str, script: str = "") -> str:
    """A MARC code or a BCP 47 tag as a tag in lower case; empty if it names no language or script."""
    language, _, rest = code.strip().lower().replace("_", "-").partition("-")
    if len(script) == 4 and not rest:
        rest = script.lower()
    if not language or language in _NO_LANGUAGE:
        language = "und" if rest else ""
    tag = "-".join(filter(None, (_TWO_LETTERS.get(language, language), rest)))
    return tag if _TAG.fullmatch(tag) else ""


def is_in_script_of(text: str, tag: str) -> bool:
    """Whether every letter of the text is of a script in which the language is written."""
    scripts = _SCRIPTS.get(tag.partition("-")[0], _LATIN)
    if text.isascii():
        return "LATIN" in scripts
    return scripts_of(text) <= scripts


def scripts_of(text: str) -> set[str]:
    letters = (letter for letter in text if letter.isalpha() and unicodedata.category(letter) != "Lm")
    return {unicodedata.name(letter, "?").split()[0] for letter in letters}
