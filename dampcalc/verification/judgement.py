"""Whether a performance meets its limits, and whether it may overrule the method's estimates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from dampcalc.models.findings import Comparison
from dampcalc.models.measures import Measure, State
from dampcalc.verification.demands import Demand, demands_of
from dampcalc.verification.performance import Performance
from dampcalc.verification.readings import Role


@dataclass(frozen=True, eq=False)
class Judgement:
    """Of one direction."""

    performance: Performance
    demands: list[Demand]
    record_evidence: Sequence[Comparison]

    def demand(self, measure: Measure | None, state: State = State.DESIGN) -> Demand | None:
        return next((each for each in self.demands if (each.measure, each.state) == (measure, state)), None)

    @cached_property
    def is_sound(self) -> bool:
        """The records and the model can be trusted, and under the design earthquake the frame meets a real target."""
        subject, drift = self.performance.subject, self.demand(Measure.DRIFT)
        if subject.direction.is_overdamped:
            return False
        if not all(each.passes for each in (*self.record_evidence, *subject.structure.gaps)):
            return False
        on_frame = (each for each in self.demands if each.state is State.DESIGN and each.role is Role.FRAME)
        return drift is not None and drift.passes and not any(each.fails for each in on_frame)

    def supersedes(self, measure: Measure | None, state: State) -> bool:
        """Whether an estimate of the method may fail. If time-history measures the same thing, that must pass."""
        own = self.demand(measure, state)
        return self.is_sound and (own is None or own.passes)


def judge(performance: Performance, record_evidence: Sequence[Comparison]) -> Judgement:
    return Judgement(performance, demands_of(performance), record_evidence)
