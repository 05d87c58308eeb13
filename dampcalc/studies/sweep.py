"""Time-history of many designs, in one batch for each spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dampcalc.project import Project
from dampcalc.verification.judgement import Judgement, judge
from dampcalc.verification.performance import assess_all
from dampcalc.verification.progress import Progress, part, silent
from dampcalc.verification.record_sets import RecordSets, period_range, record_evidence, record_sets
from dampcalc.verification.subject import Subject


@dataclass(frozen=True, eq=False)
class Batch:
    """Subjects that are shaken by the records of `source`, times `scale`."""

    source: Project
    scale: float
    subjects: list[Subject]


def sweep(batches: Sequence[Batch], progress: Progress = silent) -> dict[Subject, Judgement]:
    """The records fit the periods of every subject."""
    periods = period_range(subject for batch in batches for subject in batch.subjects)
    sets = {source: record_sets(source, periods) for source in {batch.source for batch in batches}}
    found = {}
    for number, batch in enumerate(batches):
        own = sets[batch.source]
        for each in assess_all(batch.subjects, _scaled(own, batch.scale), part(progress, number, len(batches))):
            found[each.subject] = judge(each, record_evidence(each.subject.direction.project, own))
    return found


def _scaled(sets: RecordSets, scale: float) -> RecordSets:
    return {state: replace(own, motions=[each.scaled(scale) for each in own.motions]) for state, own in sets.items()}
