"""Each family of devices, tuned to the same target on the same frame and records."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dampcalc.errors import InputError
from dampcalc.schema.checks import NOT_MET, Check, brief_status, failing
from dampcalc.schema.fields import Chart, Field, Sheet, up_the_height
from dampcalc.schema.findings import Findings
from dampcalc.schema.template import Design
from dampcalc.studies import motions
from dampcalc.studies.assess import Peaks, assess_bare
from dampcalc.studies.judge import Judgement, judge, record_checks
from dampcalc.studies.margins import thin_margins
from dampcalc.studies.setting import Options, Setting, basis_of, first_periods, model_warnings, setting_of
from dampcalc.studies.shaking import for_tuning, shaking_of
from dampcalc.studies.tuning import Tuning, order_for, out_of_reach, tune_direction
from dampcalc.studies.values import Values, table
from dampcalc.studies.verify import describe_models
from dampcalc.templates import template_named
from dampcalc.templates.shared.placement import devices_per_bay
from dampcalc.templates.shared.pushover import CURVES, curve_names
from dampcalc.units import MM

# Each family's label, its templates (the first unless the workbook is of another), and its price.
FAMILIES = {
    "braces": ("Hysteretic braces", ("hysteretic-braces", "cyclic-demand"), "price_brace"),
    "plates": ("ADAS plates", ("adas-plates",), "price_plate"),
    "viscous": ("Viscous dampers", ("viscous-dampers",), "price_viscous"),
    "springs": ("Spring-dampers", ("spring-dampers",), "price_spring_damper"),
}
_BARE = "Bare frame"
_OWN_BAYS = (
    "The workbook has several devices to a braced bay, but the other families have one. So they take more bays, and "
    "their column force is that of one device."
)
_CURVE_REACH = 2.0  # times the roof displacement if every storey were at the target


def _profiles(title: str, unit: str, name: str, x_format: str = "General") -> Chart:
    labels = {key: label for key, (label, _, _) in FAMILIES.items()} | {"bare": _BARE}
    return up_the_height(
        title, unit, *((label, f"plot_{key}_{name}") for key, label in labels.items()), x_format=x_format
    )


# fmt: off
_PLOTTED = {"peak_drift": "", "storey_shear": "kN", "floor_acceleration": "g", "device_force": "kN"}
_COMPARISON = Sheet("Comparison", (
    table(
        "With nominal devices",
        Field("family", "Family", span=2),
        Field("family_devices", "Devices", digits=0),
        Field("family_total_force", "Total force", "Σ n·F", "kN", digits=0),
        Field("family_stroke", "Largest stroke", unit="mm", digits=1),
        Field("family_drift", "Largest drift", unit="%", digits=3),
        Field("family_base_shear", "Base shear", unit="kN", digits=0),
        Field("family_column_force", "Added column force", unit="kN", digits=0),
        Field("family_acceleration", "Floor acceleration", unit="g", digits=3),
        Field("family_residual_drift", "Residual drift", unit="%", digits=3),
        Field("family_cost", "Cost", digits=0),
        index="Row",
        note="As analysed, with no factor for the model or torsion. The verdicts take those, and the worst bound.",
    ),
    table("What each needs", Field("family_named", "Family", span=2), Field("family_verdict", "Verdict"),
          Field("family_remark", "Sizes, and the checks that fail", span=8), index="Row"),
), per_direction=True, charts=(
    _profiles("Peak drift, nominal and unfactored", "Drift ratio", "peak_drift", "0.0#%"),
    _profiles("Force of one device", "kN", "device_force"),
    _profiles("Storey shear", "kN", "storey_shear"),
    _profiles("Floor acceleration", "g", "floor_acceleration"),
), plots=(
    table("", *(Field(f"plot_{key}_{name}", "", unit=unit) for key in (*FAMILIES, "bare")
                for name, unit in _PLOTTED.items())),
))
# fmt: on


def compare(design: Design, options: Options) -> Findings:
    settings = {direction: setting_of(design, direction) for direction in design.cases}
    shaking = for_tuning(design, shaking_of(design, options), options)
    sheets = _COMPARISON, motions.motions_sheet(shaking)
    values, evidence, warnings = Values(sheets), record_checks(shaking, design.cases["x"]), []
    for side, (direction, setting) in enumerate(settings.items()):
        rows: list[dict[str, object]] = []
        for number, (key, (label, names, price)) in enumerate(FAMILIES.items()):
            part = options.part(side * len(FAMILIES) + number, len(settings) * len(FAMILIES))
            try:
                own = design if design.template.name in names else _restated(design, names[0], settings)
                tuning = tune_direction(own, setting, shaking, part)
            except InputError as error:
                rows.append({"family": label, "family_remark": f"Does not apply: {error}"})
                continue
            row = (
                _row(values, key, tuning, _judged(own, tuning, evidence), evidence, price)
                if tuning.reached
                else {"family_verdict": NOT_MET, "family_remark": out_of_reach(tuning)}
            )
            rows.append({"family": label, **row})
            if tuning.reached:
                warnings += [f"{label}, {text}" for text in thin_margins(tuning.tuned.performance)]
        bare = assess_bare(setting, shaking)
        values.put(direction, **{f"plot_bare_{name}": bare[name][0] for name in _PLOTTED if name != "device_force"})
        collapsed = bare.endings
        rows.append(
            {"family": _BARE, "family_remark": "Collapses." if collapsed else "For reference.", **_frame_row(bare)}
        )
        for field in (field for block in _COMPARISON.blocks for field in block.fields):
            name = "family" if field.name == "family_named" else field.name
            values.put(direction, **{field.name: [row.get(name) for row in rows]})
        if not any("family_devices" in row for row in rows):
            warnings.append(f"{direction.upper()}: no family of devices reaches the target.")
    method = (
        "Each family is designed by its own template and then tuned, as Tune does, to the workbook's limits on "
        "the frame, with the same records. The workbook's own family keeps its inputs and limits. The others take its "
        "building, site, layout and device count, and their templates' defaults, which include the published "
        "spring-dampers and plates only. A cost is given only where the Verification sheet has a price.",
        *describe_models(settings),
        motions.describe_motions(shaking, options.seed_for(design)),
    )
    warnings += [_OWN_BAYS] * any(devices_per_bay(case) > 1 for case in design.cases.values())
    warnings += model_warnings(settings) + motions.put_motions(values, shaking, design.cases["x"])
    return Findings(
        "Comparison of device families", method, sheets, values, warnings=tuple(warnings), basis=basis_of(settings)
    )


def _restated(design: Design, name: str, settings: dict[str, Setting]) -> Design:
    """The same building and site in another template."""
    template = template_named(name)
    cells = template.portable_cells({key: design.inputs.cells[key] for key in design.template.input_slots})
    given: dict[str, object] = {"target_drift": max(setting.target for setting in settings.values())}
    for direction, setting in settings.items():
        frame, case = setting.structure.frame, design.cases[direction]
        given[f"period_{direction}"] = (
            case.optional("first_period") or first_periods(setting.structure, setting.own.outcome.dampers)[0]
        )
        if curve_names(1)[0] in template.slots:  # only a starting point: an elastic frame's line
            roof = _CURVE_REACH * setting.target * frame.height.sum()
            curve = [0, roof / MM], [0, roof * frame.stiffness[0] * case.column("mode_drift")[0]]
            for number in CURVES:
                given |= {
                    f"{each}_{direction}": points if number == 1 else []
                    for each, points in zip(curve_names(number), curve, strict=True)
                }
            given["distribution"] = "A"
    return template.design(cells | template.cells(given))


def _frame_row(peaks: Peaks) -> dict[str, object]:
    return {
        "family_drift": peaks["peak_drift"][0].max(),
        "family_base_shear": peaks["storey_shear"][0, 0],
        "family_acceleration": peaks["floor_acceleration"][0].max(),
        "family_residual_drift": peaks["residual_drift"][0].max(),
    }


def _judged(design: Design, tuning: Tuning, evidence: list[Check]) -> Judgement:
    """The tuned devices, once they are ordered for what they meet."""
    tuned = tuning.tuned.performance
    scheme = design.scheme(tuned.scheme.case.direction, tuning.inputs | order_for(tuning.analysed))
    return judge(replace(tuned, scheme=scheme), evidence)


def _listed(sizes: Sequence[float]) -> str:
    top = max(storey for storey, size in enumerate(sizes, 1) if size)
    reach = f" to storey {top}, with none above" * (top < len(sizes))
    listed = ", ".join(f"{size:.4g}" if size < 1000 else f"{size:.0f}" for size in sizes[:top])
    return f"from the ground up{reach}: {listed}"


def _row(
    values: Values, key: str, tuning: Tuning, judgement: Judgement, evidence: list[Check], price: str
) -> dict[str, object]:
    performance, sizes, checks = tuning.tuned.performance, tuning.tuned.sizes, judgement.checks + evidence
    peaks, case, sizing = performance.peaks, performance.scheme.case, performance.scheme.outcome.sizing
    values.put(case.direction, **{f"plot_{key}_{name}": peaks[name][0] for name in _PLOTTED})
    columns = [each.values[0, 0] for each in judgement.demands if each.name == "history_column_force"]
    bought = performance.counts @ sizes if key == "plates" else performance.counts.sum()
    exponent = f", with α = {case.number('velocity_exponent'):g}" if key == "viscous" else ""
    needed = f"{sizing.label}, {_listed(sizes)} {sizing.unit}{exponent}." if any(sizes) else "None needed."
    return {
        **_frame_row(peaks),
        "family_devices": performance.counts.sum(),
        "family_total_force": performance.total_force,
        "family_stroke": peaks["device_stroke"][0].max(),
        "family_column_force": max(columns, default=0.0),
        "family_cost": bought * (case.optional(price) or np.nan),
        "family_verdict": brief_status(checks),
        "family_remark": needed + f" Fails: {failing(checks)}." * bool(failing(checks)),
    }
