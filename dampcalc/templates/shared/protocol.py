"""The test specification of the scheduled devices. Shared by the brace templates."""

import numpy as np

from dampcalc.codes.device_tests import BRACE
from dampcalc.procedures import protocol
from dampcalc.schedules.braces import BraceSchedule
from dampcalc.schedules.schedule import Rated
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Chart, Constant, Field, Input, Series, Sheet
from dampcalc.templates.shared import code, specification

CYCLES, RAMP = "cycles", "ramp"
TRACE_POINTS = 143  # room for 60 cycles at the design displacement
RULE_POINTS = 25

WARNINGS = {
    "cycles_range": "The secant period over the corner period is outside {:g} to {:g}, the range for which the "
    "number of test cycles is calibrated.".format(*protocol.CALIBRATED_RATIOS)
}

# fmt: off
TESTING = Block("Testing", (
    Input("test_partial_factor", "Partial factor on the ramp", "γ_b", "", "EN 15129: at least 1.1",
          default=protocol.LEAST_PARTIAL_FACTOR, least=protocol.LEAST_PARTIAL_FACTOR, most=3),
    Input("test_reliability_factor", "Reliability factor on the ramp", "γ_x", "",
          "EN 15129: at least 1, by the devices' role", default=1, least=1, most=3),
    Input("chosen_test_cycles", "Cycles of run 3, if more are wanted", source="For where time-history finds more",
          least=1, most=protocol.MOST_CYCLES, whole=True, optional=True),
    *(Constant(f"lead_in_amplitude_{run}", f"Amplitude of run {run}", "d/d_bd", "%", "EN 15129", value=share,
               digits=0) for run, share in enumerate(protocol.LEAD_IN_AMPLITUDES, 1)),
    Constant("lead_in_cycles", "Cycles in each of those runs", source="EN 15129", value=protocol.LEAD_IN_CYCLES,
             digits=0),
    Constant("least_test_cycles", "Least cycles of run 3", source="EN 15129", value=protocol.CODE_CYCLES, digits=0),
    Field("tested_share", "Share of a supply to test", "", "%", "See the Code sheet", digits=0),
    Constant("cycles_at_corner", "Effective cycles at the corner period", "a", "", "Gandelli et al., Eq. 11",
             value=protocol.CYCLES_AT_CORNER, digits=1),
    Constant("cycles_slope", "Their fall with the period's logarithm", "b", "", "Gandelli et al., Eq. 11",
             value=protocol.CYCLES_SLOPE, digits=1),
    Constant("cycles_reliability", "Reliability factor on the cycles", "γ_N", "", "Gandelli et al., Eq. 11",
             value=protocol.CYCLES_RELIABILITY),
))

SPECIFICATION = Sheet(specification.TITLE, (
    Block("Test cycles at the design displacement", (
        Field("period_ratio", "Secant period over corner period", "T/T_C", "", "Gandelli et al., Eq. 10", digits=3),
        Field("expected_cycles", "Effective cycles, 90th percentile", "N_90", "", "γ_N·(a − b·ln(T/T_C))"),
        Field("test_cycles", "Cycles that the earthquake asks for", "N", "", "Gandelli et al., Eq. 11", digits=0),
        Field("code_cycles", "Least cycles of the code", source="EN 15129", digits=0),
        Field("specified_cycles", "Cycles to specify", source="The larger, or as chosen", digits=0),
        Field("ramp_factor", "Factor on the ramp", "γ_b·γ_x", digits=3),
    )),
    Block("Acceptance", specification.TOLERANCES),
    specification.SEQUENCE,
    specification.COUNTS,
    Block("EN 15129 test sequence", (
        Field("run_kind", "Motion"),
        Field("run_amplitude", "Amplitude", "d/d_bd", "%", digits=0),
        Field("run_cycles", "Cycles", digits=0),
    ), rows=len(protocol.LEAD_IN_AMPLITUDES) + 2, index="Run",
        note="Cycles are symmetric about zero. The device must keep its properties through the cycles, and must "
        "not fail before the end of the ramp. The ramp here is the least: test each size to its own, below."),
    specification.size_table(
        "Test amplitudes for each device size",
        specification.MARK,
        Field("test_yield_force", "Yield force", "N_y", "kN", digits=1),
        Field("test_stiffness", "Device stiffness", "K_D", "kN/mm"),
        Field("test_force", "Design force", "F", "kN", "Largest of this mark", digits=1),
        Field("test_amplitude_1", "Run 1", "±d", "mm"),
        Field("test_amplitude_2", "Run 2", "±d", "mm"),
        Field("test_stroke", "Run 3", "±d_bd", "mm", "Largest of this mark"),
        Field("test_ramp", "Run 4, ramp", "d", "mm", "γ_b·γ_x·d_bd, or times the least for the ramp"),
        note="Displacements are the device's own, without its brace.",
    ),
), per_direction=True, note="For the manufacturer.", charts=(
    Chart("Test sequence, with the least ramp", "Cycle", "Displacement over design displacement",
          (Series("Sequence", "plot_test_cycle", "plot_test_amplitude", "thin"),), y_format="0%", from_zero=False),
    Chart("Cycles at the design displacement", "T/Tc", "Cycles", (
        Series("Gandelli et al.", "plot_rule_ratio", "plot_rule_cycles"),
        Series("EN 15129", "plot_rule_ratio", "plot_code_cycles", "dashed"),
        Series("Specified", ("period_ratio",), ("specified_cycles",), "point"),
    )),
), plots=(
    Block("Test sequence", (
        Field("plot_test_cycle", "Cycle"),
        Field("plot_test_amplitude", "Displacement", "d/d_bd", "%", digits=0),
    ), rows=TRACE_POINTS, index="Point"),
    Block("Test cycles", (
        Field("plot_rule_ratio", "Period ratio", "T/T_C"),
        Field("plot_rule_cycles", "Expected", "N_90"),
        Field("plot_code_cycles", "Code", digits=0),
    ), rows=RULE_POINTS, index="Point"),
))
# fmt: on


def put_specification(case: Case, schedule: BraceSchedule) -> None:
    """Specify the test of the scheduled devices."""
    period, corner = case.number("scheduled_period"), case.number("corner_c")
    cycles = protocol.demanded_cycles(period, corner)
    wanted = int(case.number("specified_cycles"))
    runs = protocol.sequence(1.0, wanted, case.number("test_partial_factor"), case.number("test_reliability_factor"))
    done, displacement = protocol.trace(runs)
    ratios = np.geomspace(*protocol.CALIBRATED_RATIOS, RULE_POINTS)
    case.put(
        period_ratio=period / corner,
        expected_cycles=protocol.expected_cycles(period / corner),
        test_cycles=cycles,
        code_cycles=protocol.CODE_CYCLES,
        ramp_factor=runs[-1].amplitude,
        run_kind=[CYCLES if run.cycles else RAMP for run in runs],
        run_amplitude=[run.amplitude for run in runs],
        run_cycles=[run.cycles or None for run in runs],
        plot_test_cycle=done[:TRACE_POINTS],
        plot_test_amplitude=displacement[:TRACE_POINTS],
        plot_rule_ratio=ratios,
        plot_rule_cycles=[protocol.expected_cycles(ratio) for ratio in ratios.tolist()],
        plot_code_cycles=[protocol.CODE_CYCLES] * RULE_POINTS,
    )
    case.warn(cycles_range=case.number("total_devices") and not protocol.is_calibrated(period / corner))
    _put_sizes(case, schedule, runs)


def _put_sizes(case: Case, schedule: BraceSchedule, runs: tuple[protocol.Run, ...]) -> None:
    """One row for each mark, tested for the worst of its storeys."""
    specification.put_tests(case, BRACE)
    leads, stroke = specification.leaders(case), schedule.rated[Rated.STROKE]
    first, second = (run.amplitude * stroke for run in runs[:2])
    case.put(
        tested_share=code.number(case, "tested_share"),
        test_yield_force=case.column("device_yield_force")[leads],
        test_stiffness=case.column("device_stiffness")[leads],
        test_force=schedule.largest_of_mark(schedule.unfactored_force)[leads] / schedule.rules.upper_bound,
        test_amplitude_1=first[leads],
        test_amplitude_2=second[leads],
        test_stroke=stroke[leads],
        test_ramp=schedule.rated[Rated.RAMP][leads],
    )
