"""Records that are converted in step, though some end sooner than others."""

from madsrdf.mads.profile import Profile
from madsrdf.marc.reading import records_in
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.load.converter import Converter, Outcome
from tests.records import authority, bib, stream

KINDS = [
    (authority("a1", "100 1 $aAusten, Jane", "374   $aNovelists"), Outcome.RECORD, "Austen, Jane"),
    (authority("a2", "670   $aIt has no heading"), Outcome.REJECTED, ""),
    (bib("b1", "245 10$aEmma"), Outcome.RECORD, "Emma"),
    (authority("a3", status="d"), Outcome.DELETION, ""),
    (authority("a4", "150   $aHerons"), Outcome.RECORD, "Herons"),
]


def test_each_record_of_a_mixed_batch_gets_its_own_result_in_its_own_place():
    kinds = KINDS * 6
    batch = [Received(raw) for raw in records_in([stream(*(text for text, _, _ in kinds))])]
    results, _ = Converter(Profile())(batch)
    assert [(one.outcome, one.entry.label) for one in results] == [(outcome, label) for _, outcome, label in kinds]
