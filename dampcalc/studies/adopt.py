"""A design that holds its own verification, with the devices ordered for what time-history found."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from dampcalc.schema.checks import FAIL, NO_CAPACITY, Check
from dampcalc.schema.fields import Scalar
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.stored import MARK, Stored, found_name, is_stored, mark_of
from dampcalc.schema.template import Design, Template
from dampcalc.studies.assess import Performance, assess
from dampcalc.studies.judge import proof_word
from dampcalc.studies.setting import Options, setting_of
from dampcalc.studies.shaking import shaking_of
from dampcalc.studies.tune import NO_TARGET
from dampcalc.studies.tuning import Inputs, order_for
from dampcalc.studies.verify import verify
from dampcalc.version import __version__


def verify_and_order(design: Design, options: Options, order: Inputs | None = None) -> Findings:
    """The findings, whose `scheduled` design holds them. The devices are ordered for at least `order`."""
    ordered = _ordered(design, options.part(0, 2), order or {})
    found = verify(ordered, options.part(1, 2))
    return replace(found, scheduled=_holding(ordered, found))


def adopt_tuned(design: Design, tuned: Findings, options: Options) -> Design:
    """With the tuned sizes chosen, and verified. What failed in tuning still fails."""
    sizes = tuned_sizes(design.template, tuned)
    order = {key: column for key, column in tuned.adopted.items() if key not in sizes}
    ordered = _ordered(design.with_inputs(sizes), options, order)
    found = verify(ordered, options)
    failed = {(each.name, each.direction) for each in found.checks if each.verdict == FAIL}
    others = [
        replace(each, label=f"Tuning: {each.label}")
        for each in tuned.checks
        if each.verdict == FAIL and (each.name, each.direction) not in failed
    ]
    warnings = *found.warnings, *(each for each in tuned.warnings if each == NO_TARGET)
    return _holding(ordered, replace(found, checks=(*found.checks, *others), warnings=warnings))


def tuned_sizes(template: Template, tuned: Findings) -> Inputs:
    """What tuning proposes, without the forces and strokes to order for."""
    raised = {each.raised_by for each in template.requirements}
    return {key: each for key, each in tuned.adopted.items() if template.input_slots[key].field.name not in raised}


def _ordered(design: Design, options: Options, order: Inputs) -> Design:
    """A larger order may take another tube, which changes the analysis. It only rises, so the tubes come to rest."""
    cleared = dict.fromkeys(filter(is_stored, design.template.input_slots))
    design = design.with_inputs(cleared | {"record_seed": options.seed_for(design)}, "--seed")
    current = _marked(design, _as_found(order))
    while True:
        shaking, analysed = shaking_of(current, options), list[Performance]()
        for number, side in enumerate(current.cases):
            setting = setting_of(current, side)
            analysed += assess([(setting, setting.own)], shaking, options.part(number, len(current.cases)).progress)
        order = order | {key: _larger(order.get(key, ()), column) for key, column in order_for(analysed).items()}
        before, current = current, _marked(design, _as_found(order))
        if all(current.outcomes[side].variants == before.outcomes[side].variants for side in current.cases):
            return current


def _as_found(order: Inputs) -> Inputs:
    return {found_name(key): column for key, column in order.items()}


def _larger(earlier: Sequence[Scalar], column: Sequence[Scalar]) -> list[Scalar]:
    pairs = zip(earlier or column, column, strict=True)
    return [max((each for each in pair if isinstance(each, float)), default=None) for pair in pairs]


def _marked(design: Design, results: Mapping[str, object]) -> Design:
    changed = design.with_inputs(results)
    return changed.with_inputs({MARK: mark_of(changed.template.slots, changed.inputs.values)})


def _holding(design: Design, found: Findings) -> Design:
    verdict, on = Verdict.of(design, found), found.basis.partition(" ")[2].removesuffix(".")
    basis = f"{proof_word(verdict.checks)} by time-history {on}, {date.today():%Y-%m-%d}."
    added = (each for each in verdict.warnings if each in found.warnings or each not in design.warnings)
    stored = Stored(verdict.own_checks, found.checks, tuple(added), basis)
    drifts = {
        f"stored_drift_{side}": found.values.get(f"factored_drift_{side}") or found.values[f"bounded_peak_drift_{side}"]
        for side in design.cases
    }
    run = f"dampcalc {__version__}. {found.method[-1]}"
    said = {"stored_run": run, "stored_governing": _governing(verdict.governing(design.template)[0])}
    return _marked(design, {**stored.as_inputs(), **drifts, **said})


def _governing(worst: Check) -> str:
    where = [worst.direction.upper()] * bool(worst.direction) + [f"storey {worst.storey}"] * bool(worst.storey)
    ratio = worst.shown_ratio
    said = "" if ratio is None else ": nothing is provided" if ratio == NO_CAPACITY else f": ratio {ratio:.3f}"
    return ", ".join([worst.label, *where]) + said
