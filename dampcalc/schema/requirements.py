"""What a design must meet. A template lists its requirements once, and the cells and every command judge that list."""

from dataclasses import KW_ONLY, dataclass, replace

from dampcalc.models.measures import Measure, State
from dampcalc.schema.fields import Scalar

NO_LIMIT, NEEDS_HISTORY = "no limit given", "needs time-history"


@dataclass(frozen=True)
class Condition:
    """That a single value is `value` or, with `same` off, that it is not. None is an empty cell."""

    name: str
    value: Scalar
    same: bool = True


def unless(name: str, value: Scalar = None) -> Condition:
    return Condition(name, value, same=False)


@dataclass(frozen=True)
class Requirement:
    """A demand on a limit, in each direction. `demand` and `limit` name fields of one unit.

    `demand` is the method's own, and is empty if the method gives none. `measure` is time-history's,
    times the field `factor`. If a demand is a storey column, the worst storey governs, and the
    factor may be one too. A limit column must be calculated.
    """

    name: str
    label: str
    demand: str
    limit: str
    _: KW_ONLY
    state: State = State.DESIGN
    measure: Measure | None = None
    factor: str = ""
    estimate: bool = False  # the method's demand only stands in for the response, so time-history can supersede it
    seen_on_frame: bool = False  # as `estimate`, but only for time-history on a frame of members
    describes: bool = False  # it judges the bare frame's description, whatever the devices
    when: tuple[Condition, ...] = ()  # it applies only while all of these hold
    raised_by: str = ""  # the input that orders the devices for more; tuning fills it in
    compared: tuple[str, ...] = ()  # the single values that a failure quotes
    no_limit: str = NO_LIMIT  # why it is not checked, if its limit is empty
    no_demand: str = NEEDS_HISTORY  # and if its demand is

    @classmethod
    def of_history(cls, measure: Measure, label: str, limit: str) -> "Requirement":
        """One for which the method has no demand."""
        return cls(measure.check_name(State.DESIGN), label, "", limit, measure=measure)

    def at_second_state(self) -> "Requirement":
        """The same limit, under the second limit state's earthquake."""
        assert self.measure is not None
        return replace(
            self,
            name=self.measure.check_name(State.SECOND),
            label=f"{self.label}, second limit state",
            demand="",
            state=State.SECOND,
            estimate=False,
            when=(*self.when, unless("second_state", "none")),
            no_demand=NEEDS_HISTORY,
        )
