from lxml import html

from tests.records import authority
from tests.web.library import client_of, loaded


def term(name, *broader):
    return authority(name.lower(), f"150   $a{name}", *(f"550   $wg$a{above}" for above in broader))


def outline(client, name):
    """The tree on a term's page, a line for each term, with a dot for each level."""
    page = html.fromstring(client.get(f"/authorities/local/{name}.html").text)
    return [
        "." * (len(line.xpath("ancestor::li")) - 1) + " ".join(line.text_content().split())
        for line in page.xpath("//*[@class='tree']//div")
    ]


def test_a_term_is_shown_under_each_broader_term_and_above_its_narrower(tmp_path):
    records = [term("Life"), term("Pets", "Life"), term("Felids", "Life"), term("Cats", "Pets", "Felids")]
    client = client_of(loaded(tmp_path, *records, term("Manx", "Cats"), term("Cymric", "Manx"), term("Stones")))
    assert outline(client, "cats") == [
        *("Life", ".Felids", "..Cats", "...Manx narrower terms of Manx →", ".Pets", "..Cats (continued above)")
    ]
    assert outline(client, "stones") == []


def test_a_cycle_is_marked_where_it_closes(tmp_path):
    client = client_of(loaded(tmp_path, term("Hens", "Eggs"), term("Eggs", "Hens"), term("Yolks", "Eggs")))
    assert outline(client, "hens") == ["Eggs", ".Hens", "..Eggs also broader: a cycle"]
    assert outline(client, "yolks") == ["Hens", ".Eggs", "..Hens also broader: a cycle", "..Yolks"]


def test_a_tree_stays_small_with_many_narrower_terms_or_millions_of_paths(tmp_path):
    many = [term(f"Kind{number:03}", "A0") for number in range(120)]
    lattice = [term(f"{side}{level}", f"A{level + 1}", f"B{level + 1}") for level in range(30) for side in "AB"]
    client = client_of(loaded(tmp_path, *many, *lattice))
    lines = [line.lstrip(".") for line in outline(client, "a0")]
    assert len(lines) < 120
    assert lines[0] == "A20 (has broader terms that are not shown)"
    assert lines[lines.index("Kind024") + 1] == "All 120 narrower terms →"
    assert "Kind119" in client.get("/browse/local/hierarchy?under=authorities/local/a0&page=3").text


def test_a_scheme_offers_the_letters_that_its_headings_begin_with(tmp_path):
    headings = [
        "1984",
        "Émigrés",
        "Zoos",
        "Ωκεανοί",
        "Жуки",
        "ёлки",
        "שירה",
        "شعر",
        "ქალაქი",
        "ねこ",
        "中国",
        "丹麦",
        "한국",
        "호수",
    ]
    client = client_of(loaded(tmp_path, *(authority(f"h{n}", f"150   $a{text}") for n, text in enumerate(headings))))
    rows = html.fromstring(client.get("/browse/local").text).find_class("letters")
    assert [" ".join(row.xpath(".//a/text()")) for row in rows] == [
        "0–9 E Z",
        "Ω",
        "Е Ж",
        "ש",
        "ش",
        "ქ",
        "ね",
        "中",
        "하",
    ]
    firsts = [
        html.fromstring(client.get(link).text).xpath("string(//*[@class='entries']//a)")
        for row in rows
        for link in row.xpath(".//a/@href")
    ]
    assert firsts == [
        "1984",
        "Émigrés",
        "Zoos",
        "Ωκεανοί",
        "ёлки",
        "Жуки",
        "שירה",
        "شعر",
        "ქალაქი",
        "ねこ",
        "中国",
        "한국",
    ]
