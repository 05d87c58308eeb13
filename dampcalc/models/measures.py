"""The limit states, and the demands that time-history can give at each."""

from enum import StrEnum


class State(StrEnum):
    """The design earthquake, and a second one for collapse or damage."""

    DESIGN = "design"
    SECOND = "second"


class Measure(StrEnum):
    DRIFT = "drift"
    DRIFT_CAPACITY = "drift_capacity"
    ELASTIC_DRIFT = "elastic_drift"
    ROOF = "roof"
    SHEAR = "shear"
    STRENGTH = "strength"
    FRAME_DUCTILITY = "frame_ductility"
    HINGE_ROTATION = "hinge_rotation"
    STROKE = "stroke"
    DUCTILITY = "ductility"
    ENERGY = "energy"
    FORCE_LIMIT = "force_limit"
    COLUMN_FORCE = "column_force"
    FORCE = "force"
    VELOCITY = "velocity"
    SPECIFIED_STROKE = "specified_stroke"
    CYCLES = "cycles"
    RANGE = "range"  # the roof displacement, against the range of the pushover curves
    PLAIN_BRACE = "plain_brace"

    def check_name(self, state: State) -> str:
        return f"{'history' if state is State.DESIGN else 'second'}_{self.value}"
