"""Check a design by nonlinear time-history, bare frame beside damped frame."""

from dataclasses import dataclass

import numpy as np

from dampcalc.models.findings import Comparison
from dampcalc.models.measures import State
from dampcalc.project import Project
from dampcalc.timehistory.response import History
from dampcalc.verification.judgement import Judgement, judge
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.performance import Performance, assess, assess_bare
from dampcalc.verification.progress import Progress, part, silent
from dampcalc.verification.record_sets import RecordSet, period_range, record_evidence, record_sets
from dampcalc.verification.subject import subjects_of


@dataclass(frozen=True, eq=False)
class WorstRecord:
    """The histories of the record that drifts the nominal damped frame most. One with no result is None."""

    bare: History | None
    damped: History | None
    storey: int  # that drifts most, from 0
    braced_storey: int  # the same, of those with devices


@dataclass(frozen=True, eq=False)
class Verified:
    """Each mapping is by direction."""

    records: RecordSet
    evidence: list[Comparison]
    judgements: dict[str, Judgement]
    bare: dict[str, Peaks]
    worst_records: dict[str, WorstRecord]


def verify(project: Project, progress: Progress = silent) -> Verified:
    subjects = subjects_of(project)
    sets = record_sets(project, period_range(subjects.values()))
    found = Verified(sets[State.DESIGN], record_evidence(project, sets), {}, {}, {})
    for number, (side, subject) in enumerate(subjects.items()):
        performance = assess(subject, sets, part(progress, number, len(subjects)))
        found.judgements[side] = judge(performance, found.evidence)
        found.bare[side] = assess_bare(subject, found.records)
        found.worst_records[side] = _worst_record(performance, found.records)
    return found


def _worst_record(performance: Performance, records: RecordSet) -> WorstRecord:
    structure, drifts = performance.subject.structure, np.nan_to_num(performance.peaks.response.peak_drift[0], nan=-1.0)
    record, storey = np.unravel_index(drifts.argmax(), drifts.shape)
    models = [structure.model(()), structure.model(performance.schedule.dampers)]
    histories = structure.analyse(models, [records.motions[record]], False, histories=True).histories
    assert histories is not None
    braced = np.where(performance.schedule.count > 0, drifts[record], -1.0).argmax()
    return WorstRecord(histories[0][0], histories[1][0], int(storey), int(braced))


def scripts(project: Project, title: str) -> dict[str, str]:
    """OpenSeesPy scripts of the damped building, with nominal devices, under the same records.

    There is one, under "", unless only one direction has members. The other's is then under its own letter.
    """
    subjects, written = subjects_of(project), dict[str, str]()
    motions = record_sets(project, period_range(subjects.values()))[State.DESIGN].motions
    for has_members in (True, False):
        if alike := {side: each for side, each in subjects.items() if each.structure.has_members == has_members}:
            models = {side: each.structure.model(each.schedule.dampers) for side, each in alike.items()}
            structure = next(iter(alike.values())).structure
            letter = "".join(alike) if written else ""
            written[letter] = structure.script(models, motions, title)
    return written
