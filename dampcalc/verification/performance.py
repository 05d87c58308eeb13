"""How subjects perform in time-history, at each bound of their devices' properties and each limit state."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from dampcalc.models.measures import State
from dampcalc.schedules.schedule import Schedule
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.progress import Progress, held, part
from dampcalc.verification.record_sets import RecordSet, RecordSets
from dampcalc.verification.subject import Subject


@dataclass(frozen=True, eq=False)
class Performance:
    """The models of its peaks are the subject's device sets."""

    subject: Subject
    states: dict[State, Peaks]

    @property
    def peaks(self) -> Peaks:
        return self.states[State.DESIGN]

    @property
    def schedule(self) -> Schedule:
        return self.subject.schedule

    @property
    def total_force(self) -> float:
        """Σ n·F over all devices, from their nominal peak forces."""
        return float(self.schedule.count @ self.peaks.design.device_force[0])

    def set_against(self, schedule: Schedule) -> "Performance":
        """For the same devices on the same tubes, but with another order."""
        return replace(self, subject=self.subject.with_schedule(schedule))


def assess(subject: Subject, sets: RecordSets, progress: Progress) -> Performance:
    return assess_all([subject], sets, progress)[0]


def assess_all(
    subjects: Sequence[Subject], sets: RecordSets, progress: Progress, *, searching: bool = False
) -> list[Performance]:
    """In as few batches as can be. While `searching`, a lost hinge hides no result."""
    found = [Performance(each, {}) for each in subjects]
    batches: dict[tuple[State, Hashable], list[Performance]] = defaultdict(list)
    for state in sets:
        for performance in found:
            batches[state, performance.subject.structures[state].batch].append(performance)
    for number, ((state, _), batch) in enumerate(batches.items()):
        own = [each.subject for each in batch]
        peaks = _analyse(own, state, sets[state], searching, part(progress, number, len(batches)))
        for performance, each in zip(batch, peaks, strict=True):
            performance.states[state] = each
    return found


def _analyse(
    subjects: list[Subject], state: State, records: RecordSet, searching: bool, progress: Progress
) -> list[Peaks]:
    groups, structure = [each.device_sets for each in subjects], subjects[0].structures[state]
    models = [each.structures[state].model(own) for each, group in zip(subjects, groups, strict=True) for own in group]
    response, twisted = structure.analyse(models, records.motions, searching, progress=progress), None
    if structure.has_members and structure.torsion != 1:
        stronger = [motion.scaled(structure.torsion) for motion in records.motions]
        twisted = structure.analyse(models, stronger, searching, progress=held(progress))
    found, rows = [], slice(0, 0)
    for group in groups:
        rows = slice(rows.stop, rows.stop + len(group))
        again = Peaks(twisted.of_models(rows), group, records.leading) if twisted else None
        found.append(Peaks(response.of_models(rows), group, records.leading, again))
    return found


def assess_bare(subject: Subject, records: RecordSet) -> Peaks:
    structure, none = subject.structure, (None,) * subject.structure.frame.storeys
    return Peaks(structure.analyse([structure.model(none)], records.motions, False), [none], records.leading)
