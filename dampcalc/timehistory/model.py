"""What is analysed: a shear frame, and the dampers of each storey."""

from collections.abc import Sequence
from dataclasses import dataclass

from dampcalc.errors import InputError, require_fraction, require_positive, require_same_length
from dampcalc.models.building import p_delta_stiffness, per_storey
from dampcalc.models.devices import Dampers
from dampcalc.models.spectrum import INHERENT_DAMPING
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class Frame:
    """The bare frame, one value for each storey from the ground up, in m, t, kN/m and kN.

    With no `strength` the frame is elastic. `hardening` is the post-yield over the elastic
    stiffness, and `damping` is the Rayleigh damping ratio.
    """

    height: Array
    mass: Array
    stiffness: Array
    strength: Array | None = None
    hardening: float = 0.0
    damping: float = INHERENT_DAMPING
    p_delta: bool = False

    def __post_init__(self) -> None:
        names = ["height", "mass", "stiffness"] + ([] if self.strength is None else ["strength"])
        arrays = {name: per_storey(getattr(self, name)).copy() for name in names}
        require_same_length(**arrays)
        require_positive(**arrays)
        require_fraction(hardening=self.hardening, damping=self.damping)
        for name, array in arrays.items():
            object.__setattr__(self, name, array)

    @property
    def storeys(self) -> int:
        return len(self.mass)

    @property
    def gravity_stiffness(self) -> Array:
        """The stiffness that P-Δ takes from each storey: the weight on it over its height."""
        return self.p_delta * p_delta_stiffness(self.height, self.mass)


@dataclass(frozen=True, eq=False)
class Model:
    """A frame and the dampers of each storey, None where there are none. An empty tuple is a bare frame."""

    frame: Frame
    dampers: tuple[Dampers | None, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "dampers", storey_dampers(self.dampers, self.frame.storeys))


def storey_dampers(given: Sequence[Dampers | None], storeys: int) -> tuple[Dampers | None, ...]:
    """An entry for each storey."""
    entries = tuple(given) or (None,) * storeys
    if len(entries) != storeys:
        found = f"The frame has {storeys} storeys and the dampers have {len(entries)}"
        raise InputError(f"{found}. Give an entry for each storey, None where it has no dampers.")
    return entries
