"""What the report of a time-history check shows."""

from dampcalc.report.studies.values import table
from dampcalc.schema.fields import SCIENTIFIC, Block, Chart, Field, Series, Sheet, up_the_height

_UNFACTORED = (
    "A value as analysed has no factor for the model, torsion or reliability. The checks apply those, so their "
    "demands can be larger."
)


def _pair(name: str, label: str, unit: str, digits: int) -> tuple[Field, Field]:
    return Field(f"bare_{name}", f"{label}, bare", unit=unit, digits=digits), Field(
        name, f"{label}, damped", unit=unit, digits=digits
    )


def _profiles(title: str, unit: str, name: str, x_format: str = "General") -> Chart:
    return up_the_height(title, unit, ("Damped", name), ("Bare", f"bare_{name}"), x_format=x_format)


# fmt: off
DRIFTS = Sheet("Time-history", (
    Block("Model", (
        Field("bare_period", "First period, bare", "T_1", "s", digits=3),
        Field("damped_period", "First period with the devices' springs", "T_1", "s", digits=3),
        Field("applied_model_factor", "Factor on drift and stroke, for the model"),
        Field("frame_description", "Frame", span=8),
        Field("bare_endings", "Analyses of the bare frame with no result", span=8),
        Field("damped_endings", "Analyses of the damped frame with no result", span=8),
    )),
    table(
        "Storey drift, and the verdict",
        *_pair("peak_drift", "Drift", "%", 3),
        Field("bounded_peak_drift", "Drift, worst bound", unit="%", digits=3),
        Field("drift_bound", "Worst bound", span=2),
        Field("factored_drift", "With model and torsion factors", unit="%", digits=3),
        Field("storey_target", "Target", unit="%", digits=3),
        Field("drift_over_target", "Drift over target", digits=3),
        Field("storey_verdict", "Verdict on all the storey's checks", span=3),
    ),
), per_direction=True, charts=(
    up_the_height("Peak drift", "Drift ratio", ("Damped", "peak_drift"), ("Bare", "bare_peak_drift"),
                  ("Worst bound", "bounded_peak_drift"), ("With the factors", "factored_drift"),
                  ("Target", "storey_target"), x_format="0.0#%"),
    Chart("Drift of the worst storey, in its worst record", "Time (s)", "Drift ratio", (
        Series("Damped", "plot_time", "plot_drift", "thin"), Series("Bare", "plot_time", "plot_bare_drift", "thin"),
    ), y_format="0.0#%", from_zero=False),
), plots=(
    table("", *(Field(f"plot_{name}", "") for name in ("time", "drift", "bare_drift"))),
))

DEVICES = Sheet("Devices", (
    table(
        "Stroke of one device, at the worst bound",
        Field("peak_device_stroke", "Peak stroke", "", "mm", "As analysed"),
        Field("specified_stroke", "Stroke specified", "", "mm", "In the schedule"),
        Field("allowed_stroke", "Stroke limit", unit="mm"),
        Field("second_device_stroke", "Stroke, second limit state", "", "mm", "With its factors"),
        Field("second_specified_stroke", "Ordered for, second limit state", "", "mm", "A brace's ramp"),
        Field("peak_device_ductility", "Ductility", source="As analysed"),
        note=_UNFACTORED,
    ),
    table(
        "Force and energy of one device, at the worst bound",
        Field("peak_device_force", "Peak force", "", "kN", "As analysed", digits=1),
        Field("specified_force", "Force ordered for", "", "kN", "In the schedule", digits=1),
        Field("peak_device_velocity", "Velocity", "", "mm/s", "As analysed", digits=0),
        Field("peak_device_energy", "Energy dissipated", unit="kJ"),
        Field("device_cycles", "Effective cycles", "", "", "90th percentile", digits=1),
        Field("tested_cycles", "Test cycles", digits=0),
        Field("peak_column_force", "Added column force", unit="kN", digits=1),
        note=f"{_UNFACTORED} They take the force as at least the nominal one times the upper bound.",
    ),
), per_direction=True, charts=(
    Chart("Nominal device: worst storey and record", "Stroke (mm)", "Force (kN)",
          (Series("Loop", "plot_loop_stroke", "plot_loop_force", "thin"),), from_zero=False),
    up_the_height("Stroke", "mm", ("Peak, as analysed", "peak_device_stroke"), ("Specified", "specified_stroke"),
                  ("Limit", "allowed_stroke")),
), plots=(table("", Field("plot_loop_stroke", "", unit="mm"), Field("plot_loop_force", "", unit="kN")),))

FRAME = Sheet("Shear and energy", (
    table(
        "Bare and damped, with nominal devices",
        *_pair("storey_shear", "Shear", "kN", 0),
        Field("frame_shear", "Shear in the frame, damped", unit="kN", digits=0),
        *_pair("floor_acceleration", "Floor acceleration", "g", 3),
        *_pair("residual_drift", "Residual drift", "%", 3),
        Field("second_peak_drift", "Drift, second limit state", "", "%", "Worst bound", digits=3),
    ),
    table(
        "Energy at the end of each record, with nominal devices",
        Field("bare_input_energy", "Input, bare", unit="kJ", digits=1),
        Field("input_energy", "Input, damped", unit="kJ", digits=1),
        Field("kinetic_energy", "Kinetic", unit="kJ", digits=1),
        Field("rayleigh_energy", "Inherent damping", unit="kJ", digits=1),
        Field("frame_energy", "Frame", unit="kJ", digits=1),
        Field("devices_energy", "Devices", unit="kJ", digits=1),
        Field("devices_energy_share", "Devices' share", unit="%", digits=0),
        Field("energy_error", "Error of the balance", digits=SCIENTIFIC),
        index="Record",
    ),
), per_direction=True, charts=(
    _profiles("Storey shear", "kN", "storey_shear"),
    _profiles("Floor acceleration", "g", "floor_acceleration"),
    _profiles("Residual drift", "Drift ratio", "residual_drift", "0.0##%"),
))
# fmt: on
