import pytest

from madsrdf.marc.record import Field
from madsrdf.web.pages.differences import difference


def field(text):
    indicators, *subfields = text.split("$")
    return Field("700", indicators, [(one[0], one[1:]) for one in subfields])


def written(subfields):
    lines = []
    for code, is_whole_different, stretches in subfields:
        text = "".join(f"<{text}>" if differs and not is_whole_different else text for text, differs in stretches)
        lines.append(f"<${code}{text}>" if is_whole_different else f"${code}{text}" if code else text)
    return "".join(lines)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("1#$aBrontë, <Anne>", "1#$aBrontë, <Charlotte>"),
        ("1#$a<Muller>, Jan", "1#$a<Müller>, Jan"),
        ("1#$aLee, Harper,$d1926-", "1#$aLee, Harper,$d1926-<2016>"),
        ("1#$aAusten, Jane", "1#$aAusten, Jane<,><$d1775-1817>"),
        ("<4>#$a<The >Times", "<0>#$aTimes"),
        ("##$a<Felis catus>", "##$a<Domestic cats>"),
        ("##$aSame", "##$aSame"),
    ],
)
def test_just_what_differs_is_marked(before, after):
    found = difference(*(field(text.replace("<", "").replace(">", "")) for text in (before, after)))
    assert (written(found.before), written(found.after)) == (before, after)
