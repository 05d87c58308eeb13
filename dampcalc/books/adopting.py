"""A design that holds its own verification, with the devices ordered for what time-history found."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from dampcalc.books.studies import Options, verify
from dampcalc.models.findings import NO_CAPACITY
from dampcalc.report.studies.checks import proof_word
from dampcalc.report.studies.tune import NO_TARGET
from dampcalc.schedules.schedule import Least, Order
from dampcalc.schema.checks import FAIL, Check
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.stored import MARK, Stored, found_name, is_stored, mark_of
from dampcalc.schema.template import Design, Template
from dampcalc.studies.order import verified_orders
from dampcalc.templates.to_project import Columns, order_columns
from dampcalc.version import __version__


def verify_and_order(design: Design, options: Options) -> Findings:
    """The findings, whose `scheduled` design holds them."""
    ordered = _ordered(design, options.part(0, 2), {})
    found = verify(ordered, options.part(1, 2))
    return replace(found, scheduled=_holding(ordered, found))


def adopt_tuned(design: Design, tuned: Findings, options: Options) -> Design:
    """With the tuned sizes chosen, and verified. What failed in tuning still fails."""
    slots, orders = design.template.slots, dict[str, Order]()
    for side, outcome in (tuned.scheduled or design).outcomes.items():
        orders[side] = {
            name: each for name, each in outcome.schedule.least.items() if slots[name].key(side) in tuned.adopted
        }
    ordered = _ordered(design.with_inputs(tuned_sizes(design.template, tuned)), options, orders)
    found = verify(ordered, options)
    failed = {(each.name, each.direction) for each in found.checks if each.verdict == FAIL}
    others = [
        replace(each, label=f"Tuning: {each.label}")
        for each in tuned.checks
        if each.verdict == FAIL and (each.name, each.direction) not in failed
    ]
    warnings = *found.warnings, *(each for each in tuned.warnings if each == NO_TARGET)
    return _holding(ordered, replace(found, checks=(*found.checks, *others), warnings=warnings))


def tuned_sizes(template: Template, tuned: Findings) -> Columns:
    """What tuning proposes, without the forces and strokes to order for."""
    return {
        key: each for key, each in tuned.adopted.items() if template.input_slots[key].field.name not in tuple(Least)
    }


def _ordered(design: Design, options: Options, orders: Mapping[str, Order]) -> Design:
    cleared: dict[str, object] = dict.fromkeys(filter(is_stored, design.template.input_slots))
    design = design.with_inputs(cleared if options.seed is None else cleared | {"record_seed": options.seed}, "--seed")
    found = order_columns(design, verified_orders(options.project(design), orders, options.progress))
    return _marked(design, {found_name(key): column for key, column in found.items()})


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
    where = filter(None, (worst.direction.upper(), f"storey {worst.storey}" if worst.storey else ""))
    ratio = worst.shown_ratio
    said = "" if ratio is None else ": nothing is provided" if ratio == NO_CAPACITY else f": ratio {ratio:.3f}"
    return ", ".join([worst.label, *where]) + said
