"""What every device law answers for itself. Values are those of one device along its axis, in kN, m and s."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

from numpy.typing import ArrayLike

from dampcalc.units import Array


class SolverParameters(NamedTuple):
    """Devices in one of the two forms that the solvers' kernels know. The defaults are no device.

    A slider stands beside a linear spring, and both include the brace. A dashpot stands beside a preloaded spring,
    and the brace is in series with both.
    """

    device_linear: float = 0.0  # the linear spring's stiffness, or k_2
    device_stiffness: float = 0.0  # the slider's, or k_1 − k_2
    device_limit: float = 1.0  # the slider's force, or the length F_0/k_1
    flexibility: float = 0.0  # of the brace, 0 if rigid
    log_coefficient: float = -200.0
    exponent: float = 1.0
    slides: bool = False


@dataclass(frozen=True)
class Bundle:
    """`count` like devices that act as one, on an axis along which each moves `factor` times as far."""

    count: float
    factor: float
    brace_stiffness: float
    among_dashpots: bool  # some device of the model has one

    def force(self, force: float) -> float:
        return self.count * self.factor * force

    def stiffness(self, stiffness: float) -> float:
        return self.count * self.factor**2 * stiffness

    def slider(self, strength: float, stiffness: float, hardening: float) -> SolverParameters:
        own, flexibility = self.stiffness(stiffness), 1 / self.stiffness(self.brace_stiffness)
        elastic = own / (1 + own * flexibility)
        plastic = hardening * own / (1 + hardening * own * flexibility)
        limit = self.force(strength) * (1 - plastic / elastic)
        return SolverParameters(plastic, elastic - plastic, limit, flexibility, slides=True)

    def dashpot(
        self, coefficient: float, exponent: float, preload: float = 0.0, first: float = 0.0, second: float = 0.0
    ) -> SolverParameters:
        """The last three are those of its spring, if it has one."""
        first, second = self.stiffness(first), self.stiffness(second)
        knee = self.force(preload) / first if first else 1.0
        scale = math.log(self.force(self.factor**exponent) * coefficient)
        return SolverParameters(second, first - second, knee, 1 / self.stiffness(self.brace_stiffness), scale, exponent)


@dataclass(frozen=True)
class Link:
    """A device and its brace as a link of ETABS or SAP2000. This one is linear."""

    stiffness: float


@dataclass(frozen=True)
class WenLink(Link):
    strength: float
    hardening: float


@dataclass(frozen=True)
class DamperLink(Link):
    """The stiffness is the brace's. `spring` holds the displacements and forces of a spring beside the dashpot."""

    coefficient: float
    exponent: float
    spring: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Law(ABC):
    """`OPENSEES` is the body of a function in the exported script: timehistory/opensees.py gives its arguments."""

    OPENSEES: ClassVar[str]

    @abstractmethod
    def scaled(self, factor: float) -> Self:
        """At a bound of its properties, where every force is `factor` times as large."""

    @abstractmethod
    def force(self, displacement: ArrayLike, velocity: ArrayLike = 0.0) -> Array:
        """On first loading."""

    @abstractmethod
    def solver_parameters(self, bundle: Bundle) -> SolverParameters: ...

    @abstractmethod
    def link(self, brace_stiffness: float) -> Link: ...

    @property
    @abstractmethod
    def rest_stiffness(self) -> float:
        """Under a small, slow load."""

    @property
    def working_stiffness(self) -> float:
        """What counts when a storey is compared with the one above it."""
        return self.rest_stiffness

    @property
    @abstractmethod
    def has_dashpot(self) -> bool: ...

    @property
    @abstractmethod
    def yield_point(self) -> tuple[float, float] | None:
        """The force and displacement at which it yields. With None, its ductility and cycles count as 0."""
