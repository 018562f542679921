"""Untidy forms of headings, as spreadsheets have them. Nothing here reads madsrdf's own lists of words."""

import re
import string
import unicodedata

RELATORS = ["author", "editor", "ed.", "translator", "illustrator", "joint author", "compiler", "writer of preface"]
FOREIGN_RELATORS = ["Verfasser", "Hrsg.", "auteur", "éditeur scientifique", "traductor", "kirjoittaja", "författare"]
FOREIGN_RELATORS += ["редактор", "著", "curatore", "tłumacz"]
# These and the last two titles are kept out of madsrdf's lists, to measure what it does with a word it does not know.
UNLISTED = ["Drehbuchautor", "scénariste", "prologuista", "valokuvaaja", "sudarytojas", "chief investigator"]
TITLES = ["Dr.", "Prof.", "Mrs.", "Sir", "Rev.", "Prof. Dr.", "Mme", "Dott.", "Doña", "Herr", "Ustaz", "Pandit"]


def with_relator(heading, term, chance):
    return chance.choice(["{}, {}", "{}, {}.", "{} ({})", "{} [{}]"]).format(heading, term).replace("-, ", "- ")


def with_typos(text, count, chance):
    """Any letter may be dropped, changed, doubled by another, or swapped with the next: the first too."""
    letters = list(unicodedata.normalize("NFC", text))
    places = [place for place, letter in enumerate(letters) if letter.isalpha()]
    if len(places) < 4 * count:
        return None
    for place in sorted(chance.sample(places, count), reverse=True):
        other = chance.choice([letter for letter in string.ascii_lowercase if letter != letters[place].lower()])
        pair = letters[place : place + 2]
        slips = [pair[1:], [other, *pair[1:]], [pair[0], other, *pair[1:]]]
        letters[place : place + 2] = chance.choice(slips + [pair[::-1]] * (len(pair) == 2 and pair[1].isalpha()))
    return "".join(letters)


def untidy_forms(heading, heading_type, entry, chance):
    """By kind, those that can be made of this heading. `entry` is a person's 100 $a."""
    forms = {"two typos": with_typos(heading, 2, chance)}
    if heading_type in ("PersonalName", "CorporateName"):
        forms["a relator"] = with_relator(heading, chance.choice(RELATORS), chance)
        forms["a relator in another language"] = with_relator(heading, chance.choice(FOREIGN_RELATORS), chance)
        forms["a relator in no list"] = with_relator(heading, chance.choice(UNLISTED), chance)
    surname, _, forenames = (part.strip(" ,") for part in unicodedata.normalize("NFC", entry).partition(","))
    if forenames and heading.startswith(entry):
        rest, title = heading.removeprefix(entry), chance.choice(TITLES)
        initial = chance.choice(string.ascii_uppercase) + "."
        if born := re.search(r"(\d{4})-$", heading):
            forms["a death date"] = f"{heading}{int(born[1]) + chance.randint(30, 90)}"
        elif not re.search(r"\d", heading):
            year = chance.randint(1800, 1950)
            forms["dates that the heading lacks"] = f"{heading}, {year}-{year + chance.randint(30, 70)}"
        forms["a title"] = chance.choice(
            [f"{title} {forenames} {surname}", f"{surname}, {title} {forenames}{rest}", f"{entry}, {title}{rest}"]
        )
        forms["an extra initial"] = chance.choice([f"{entry} {initial}{rest}", f"{forenames} {initial} {surname}"])
        if forenames.split()[0].isalpha():
            short = " ".join(f"{word[0]}." for word in forenames.split()[: chance.choice([1, 9])])
            forms["an initial for the forename"] = chance.choice([f"{surname}, {short}{rest}", f"{short} {surname}"])
        forms["two typos, in direct order"] = with_typos(f"{forenames} {surname}", 2, chance)
        if mistyped := with_typos(f"{forenames} {surname}", 1, chance):
            forms["a title, a typo and a relator"] = with_relator(
                f"{title} {mistyped}", chance.choice(RELATORS), chance
            )
    return {kind: text for kind, text in forms.items() if text and text != heading}
