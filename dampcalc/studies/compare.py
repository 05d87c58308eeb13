"""Each family of devices, tuned to the same limits on the same frame and records."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from dampcalc.errors import InputError
from dampcalc.models.findings import Comparison
from dampcalc.models.measures import State
from dampcalc.project import Devices, Project
from dampcalc.studies.order import order_for
from dampcalc.studies.sizing import Sized, find_sizes
from dampcalc.verification.judgement import Judgement, judge
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.performance import assess_bare
from dampcalc.verification.progress import Progress, part, silent
from dampcalc.verification.record_sets import RecordSet, period_range, record_evidence, tuning_sets
from dampcalc.verification.subject import Subject, subjects_of


@dataclass(frozen=True, eq=False)
class Entry:
    sized: Sized
    judgement: Judgement  # of the tuned devices, once they are ordered for what they meet


@dataclass(frozen=True, eq=False)
class Compared:
    records: RecordSet
    evidence: list[Comparison]
    subjects: dict[str, Subject]
    bare: dict[str, Peaks]
    entries: dict[tuple[str, str], Entry | InputError]  # by family and direction


def compare(project: Project, families: Mapping[str, Mapping[str, Devices]], progress: Progress = silent) -> Compared:
    """`families` holds each one's devices by direction. One that cannot be analysed gives its error."""
    subjects = subjects_of(project)
    sets = tuning_sets(project, period_range(subjects.values()))
    bare = {side: assess_bare(subject, sets[State.DESIGN]) for side, subject in subjects.items()}
    found = Compared(sets[State.DESIGN], record_evidence(project, sets), subjects, bare, {})
    pairs = [(family, side) for side in subjects for family in families]
    for number, (family, side) in enumerate(pairs):
        devices = families[family][side]
        subject = replace(subjects[side], devices=devices, schedule=devices.schedule)
        try:
            sized = find_sizes(subject, sets, part(progress, number, len(pairs)))
        except InputError as error:
            found.entries[family, side] = error
        else:
            ordered = sized.tuned.schedule.ordered_for(order_for(sized.analysed))
            found.entries[family, side] = Entry(sized, judge(sized.tuned.set_against(ordered), found.evidence))
    return found
