"""The capacity-spectrum loop as a table, with its charts. Shared by the brace templates."""

from collections.abc import Sequence

import numpy as np

from dampcalc.models.spectrum import Spectrum
from dampcalc.procedures.capacity_spectrum import MAX_STEPS, Step
from dampcalc.schema.case import Case
from dampcalc.schema.fields import SCIENTIFIC, Block, Chart, Field, Series
from dampcalc.templates.shared.site import accelerations_at
from dampcalc.units import Array

DEMAND_POINTS = 90
DEMAND_REACH = 1.5  # the demand curves are drawn to this many times the bare frame's period
METHOD, BISECT, DONE = "method", "bisect", "done"

# fmt: off
LOOP = Block("The loop", (
    Field("loop_force", "Damper force", "V", "kN", digits=1),
    Field("loop_period", "Secant period", "T", "s", "2π·√(m*·d*/ΣV)", digits=3),
    Field("loop_damping", "Damping", "ξ", "%", "ξ_0 + mean by force"),
    Field("loop_eta", "Correction", "η", digits=3),
    Field("loop_elastic", "Acceleration at 5%", "S_a", "g", digits=3),
    Field("loop_demand", "Demand", "S_d", "mm", "At T and ξ"),
    Field("loop_misfit", "Misfit", "e", "", "S_d/d* − 1", digits=SCIENTIFIC),
    Field("loop_lower", "Lower bracket", "V_lo", "kN", digits=1),
    Field("loop_upper", "Upper bracket", "V_hi", "kN", digits=1),
    Field("loop_proposal", "Method's next force", "V'", "kN", digits=1),
    Field("loop_next", "Next step"),
), rows=MAX_STEPS, index="Step", count="loop_steps",
    note="The method's step is followed until it leaves the bracket or fails to halve the misfit; then the "
    "bracket is bisected. The workbook shades the first row within the paper's own tolerance.")

LOOP_RESULTS = (
    Field("loop_steps", "Steps taken", digits=0),
    Field("paper_step", "First step within the paper's tolerance", digits=0),
    Field("dampers_needed", "Dampers are needed", source="If the bare frame's demand is above the target"),
    Field("effective_period", "Secant period with the dampers", "T_eff", "s", "Last step", digits=3),
    Field("effective_damping", "Damping with the dampers", "ξ_eff", "%", "Last step"),
    Field("effective_eta", "Damping correction", "η", "", "Last step", digits=3),
    Field("performance_displacement", "Performance point: displacement", "S_d", "mm", "Last step"),
    Field("performance_acceleration", "Performance point: acceleration", "S_a", "g", "S_d·(2π/T)²", digits=3),
)

LOOP_PLOTS = (
    Block("Demand", (
        Field("plot_demand_period", "Period", "T", "s", digits=3),
        Field("plot_demand_elastic", "At 5%", "S_a", "g", digits=3),
        Field("plot_bare_sa", "Bare", "S_a", "g", digits=3),
        Field("plot_bare_sd", "Bare", "S_d", "mm"),
        Field("plot_braced_sa", "Braced", "S_a", "g", digits=3),
        Field("plot_braced_sd", "Braced", "S_d", "mm"),
    ), rows=DEMAND_POINTS, index="Point"),
    Block("Capacity", (
        Field("plot_capacity_sd", "Displacement", "S_d", "mm"),
        Field("plot_capacity_bare", "Bare", "S_a", "g", digits=3),
        Field("plot_capacity_braced", "Braced", "S_a", "g", digits=3),
    ), rows=4, index="Point"),
    Block("Convergence", (Field("plot_step", "Step", digits=0),), rows=MAX_STEPS, index="Step",
          count="loop_steps"),
)

LOOP_CHARTS = (
    Chart("Capacity and demand", "Sd (mm)", "Sa (g)", (
        Series("Bare frame", "plot_capacity_sd", "plot_capacity_bare"),
        Series("Braced frame", "plot_capacity_sd", "plot_capacity_braced"),
        Series("Demand, bare", "plot_bare_sd", "plot_bare_sa", "dashed"),
        Series("Demand, braced", "plot_braced_sd", "plot_braced_sa", "dashed"),
        Series("Performance point", ("performance_displacement",), ("performance_acceleration",), "point"),
    )),
    Chart("Convergence", "Step", "Damper force (kN)", (Series("V", "plot_step", "loop_force", "marked"),)),
)
# fmt: on


def put_loop(case: Case, spectrum: Spectrum, steps: Sequence[Step], paper_tolerance: float) -> None:
    trials = [step.trial for step in steps]
    bare, last = trials[0], trials[-1]
    periods = DEMAND_REACH * bare.period * np.arange(DEMAND_POINTS) / (DEMAND_POINTS - 1)
    elastic, on_bare, on_braced = (accelerations_at(spectrum, periods, eta) for eta in (1.0, bare.eta, last.eta))
    close = (number for number, trial in enumerate(trials, 1) if abs(trial.misfit) <= paper_tolerance)
    case.put(
        loop_force=[trial.force for trial in trials],
        loop_period=[trial.period for trial in trials],
        loop_damping=[trial.damping for trial in trials],
        loop_eta=[trial.eta for trial in trials],
        loop_elastic=[spectrum.acceleration(trial.period) for trial in trials],
        loop_demand=[trial.demand for trial in trials],
        loop_misfit=[trial.misfit for trial in trials],
        loop_lower=[step.lower for step in steps],
        loop_upper=[step.upper for step in steps],
        loop_proposal=[trial.proposal for trial in trials],
        loop_next=[BISECT if step.bisects else METHOD for step in steps[:-1]] + [DONE],
        loop_steps=len(steps),
        paper_step=next(close, len(steps)),
        dampers_needed="yes" if last.force else "no",
        effective_period=last.period,
        effective_damping=last.damping,
        effective_eta=last.eta,
        performance_displacement=last.demand,
        performance_acceleration=last.demand * (2 * np.pi / last.period) ** 2,
        plot_demand_period=periods,
        plot_demand_elastic=elastic,
        plot_bare_sa=on_bare,
        plot_bare_sd=on_bare * (periods / (2 * np.pi)) ** 2,
        plot_braced_sa=on_braced,
        plot_braced_sd=on_braced * (periods / (2 * np.pi)) ** 2,
        plot_step=np.arange(1, len(steps) + 1),
    )


def put_capacity(case: Case, mass: float, target: float, frame: tuple[float, ...], brace: tuple[float, ...]) -> None:
    """The capacity curves. `frame` and `brace` are each a yield displacement, yield force and end force."""
    corners = np.array([0.0, *sorted((frame[0], brace[0])), target])

    def acceleration(yield_displacement: float, yield_force: float, end_force: float) -> Array:
        return np.interp(corners, (0, yield_displacement, target), (0, yield_force, end_force)) / mass

    bare = acceleration(*frame)
    case.put(plot_capacity_sd=corners, plot_capacity_bare=bare, plot_capacity_braced=bare + acceleration(*brace))
