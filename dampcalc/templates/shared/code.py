"""The Code sheet: the design code with its rules and their overrides, accidental torsion, and the braces' steel."""

import math
from dataclasses import fields, replace

from dampcalc.codes import CODES, USUAL, spectrum_owners
from dampcalc.codes import code as codes
from dampcalc.limits import MAX_RECORDS
from dampcalc.models.spectrum import DampingRule
from dampcalc.models.tubes import CHS, SHAPES
from dampcalc.procedures.buckling import MOST_YIELD
from dampcalc.schema.case import Case
from dampcalc.schema.fields import GENERAL, Block, Field, Input, Sheet
from dampcalc.units import MPA

SI, US = "SI", "US"
HOT, COLD = "hot-finished", "cold-formed"
TYPED, INCLUDED, LEFT_OUT = "typed", "included", "left out"
HALF_TYPED = "is empty. Enter both distances for accidental torsion, or neither."
OUTSIDE = "is more than the distance between the outermost frames. Measure it from the centre of mass."

# fmt: off
# By rule, the input that overrides it. With no input, a rule follows the code alone.
_RULES: dict[str, Field] = {
    "damping_rule": Input("damping_rule", "Damping reduces the spectrum by", source="eta is EC8's η, and B is ASCE's",
                          choices=(codes.BY_ETA, codes.BY_B)),
    "inherent_damping": Input("typed_inherent_damping", "Inherent damping ratio", "ξ_0", "%", least=0.005, most=0.1),
    "lower_bound": Input("lower_bound", "Lower bound of a device over nominal", "λ_min", "",
                         "The maker's, with ageing and temperature", least=0.3, most=1),
    "upper_bound": Input("upper_bound", "Upper bound of a device over nominal", "λ_max", "",
                         "The same. It is 1 + t_d for a viscous device", least=1, most=3),
    "reliability_factor": Input("reliability_factor", "Reliability factor on stroke and force", "γ", least=1, most=3),
    "velocity_factor": Input("velocity_factor", "Factor on velocity, for a viscous force", "γ_v", "",
                             "The force takes the larger of γ and γ_v^α", least=1, most=3),
    "least_viscous_stroke": Input("least_viscous_stroke", "Least stroke of a viscous device", "", "mm", "Each way",
                                  least=0, most=1000),
    "redundancy_factor": Input("redundancy_factor", "Factor on stroke and velocity, with few devices", "R", least=1,
                               most=3),
    "redundant_devices": Input("redundant_devices", "Devices in a storey that need no such factor", least=1, most=1000,
                               whole=True),
    "device_state": Input("device_state", "Limit state at which devices are checked",
                          source="Give collapse on the Verification sheet",
                          choices=(codes.AT_DESIGN, codes.AT_COLLAPSE)),
    "collapse_scale": Input("collapse_scale", "Least collapse spectrum over the design one", least=1, most=5),
    "fewest_records": Input("fewest_records", "Fewest different records", least=1, most=MAX_RECORDS, whole=True),
    "least_record_ratio": Input("least_record_ratio", "Least mean of the records over the spectrum", least=0.5, most=1),
    "most_record_ratio": Input("most_record_ratio", "Most mean of real records over the spectrum", least=1, most=100),
    "record_period": Input("record_period", "Records fit at least up to a period of", "", "s", least=0, most=10),
    "torsion_slope": Input("torsion_slope", "Factor on x/L for accidental torsion", "a", least=0, most=3),
    "connection_factor": Input("connection_factor", "Factor on a brace and its connections", "γ_Rd", least=1, most=3),
    "steel_standard": Field("steel_standard", "Standard for buckling"),
    "steel_partial_factor": Input("steel_partial_factor", "Partial factor on buckling", "γ_M1", least=1, most=2),
    "steel_resistance_factor": Input("steel_resistance_factor", "Resistance factor on buckling", "φ", least=0.5,
                                     most=1),
    "tested_share": Input("typed_tested_share", "Share of each size to test in production", "", "%", least=0, most=1),
    "least_tested": Input("least_tested", "Fewest of each size to test in production", least=0, most=1000, whole=True),
    "prototypes": Input("prototypes", "Prototypes of each size", source="0 if the type is already tested", least=0,
                        most=100, whole=True),
    "spent_share": Input("spent_share", "Share of yielding devices that tests use up", "", "%", least=0, most=1),
    "least_spent": Input("least_spent", "Fewest yielding devices that tests use up", least=0, most=1000, whole=True),
    "force_tolerance": Input("force_tolerance", "Tolerance on force in a test", "", "%", most=0.5),
    "energy_tolerance": Input("energy_tolerance", "Tolerance on a loop's energy in a test", "", "%", most=0.5),
    "end_rotation": Input("end_rotation", "Rotation of a viscous device's hinges", "", "°", most=45),
}
OVERRIDES = {name: replace(each, optional=True) for name, each in _RULES.items() if isinstance(each, Input)}
LABELS = {name: each.label + (f" ({each.unit})" if each.unit.strip("%") else "") for name, each in _RULES.items()}

CODE = Sheet("Code", (
    Block("Design code", (
        Input("design_code", "Design code", source="Empty: that of the spectrum, or else EN 1998",
              choices=tuple(CODES), optional=True),
        Field("code_used", "Code in use"),
        Input("report_units", "Units of reports and generated schedules", source="US: kip, in and ksi",
              choices=(SI, US), default=SI, optional=True, matters=False),
    )),
    Block("Accidental torsion", (
        Input("frame_offset", "Farthest braced frame from the centre of mass", "x", "m", "Across this direction",
              least=0, most=1000, optional=True, directional=True),
        Input("frame_spread", "Distance between the outermost frames", "L", "m", "Empty: torsion is left out",
              most=1000, optional=True, directional=True),
        Field("torsion_basis", "Accidental torsion is", directional=True),
        Field("torsion_factor", "Factor on drift, stroke and force", "δ_t", "", "1 + a·x/L", digits=3,
              directional=True),
    )),
    Block("Steel braces", (
        Input("support_shape", "Tubes to choose from", source="European round or square, or American round",
              choices=SHAPES, default=CHS),
        Input("support_finish", "Finish of a CHS", source="SHS are hot-finished, and HSS cold-formed",
              choices=(HOT, COLD), default=HOT),
        Input("support_yield", "Yield stress", "f_y", "MPa", "Empty: 355, or 317 (46 ksi) for HSS", least=100,
              most=MOST_YIELD / MPA, optional=True),
        Input("buckling_length_factor", "Buckling length over the brace's whole length", "K", "", "1 if pinned",
              default=1, least=0.5, most=3),
        Input("mount_efficiency", "Stiffness with the mounts over the tube's alone", "", "%",
              "100% is rigid mounts. One test series found 25 to 50%", default=1, least=0.05, most=1),
    )),
    Block("Overrides", tuple(OVERRIDES.values()), note="Leave a cell empty to follow the code, as listed below."),
    Block("Rules in use", (
        Field("rule_name", "Rule", span=4),
        Field("rule_default", "The code's", digits=GENERAL),
        Field("rule_value", "Used", digits=GENERAL),
        Field("rule_clause", "Clause", span=3),
        Field("rule_mark", "The value used is", span=2),
    ), rows=len(LABELS), index="Row",
        note="Read: in a transcription of the code. Second-hand: in another's program or summary. Unconfirmed: from "
        "memory. Assumed: our own choice. Check each against your copy. These rules alone do not make a design "
        "comply."),
))
# fmt: on

INPUTS = tuple(field.name for block in CODE.blocks for field in block.fields if isinstance(field, Input))
RAYLEIGH_INPUTS = ("frame_viscous_damping", "spectrum_code", "design_code", OVERRIDES["inherent_damping"].name)


def code_of(case: Case) -> codes.DesignCode:
    return CODES.get(case.text("design_code")) or spectrum_owners().get(case.text("spectrum_code"), USUAL)


def _typed(case: Case, name: str) -> float | str | None:
    value = case.value(OVERRIDES[name].name) if name in OVERRIDES else None
    return value if isinstance(value, float | str) else None


def _rule(case: Case, name: str) -> codes.Rule:
    spectrum = case.text("spectrum_code")
    if name == "damping_rule" and (owner := spectrum_owners().get(spectrum)) and owner.spectra[spectrum].own_damping:
        return owner.rules[name]
    return code_of(case).rules[name]


def ruled(case: Case, name: str) -> float | str:
    """The value in use, in the sheet's unit: as typed, or the code's."""
    typed = _typed(case, name)
    return _rule(case, name).value if typed is None else typed


def number(case: Case, name: str) -> float:
    """The value in use, in kN, m and s."""
    value = ruled(case, name)
    return math.inf if value == codes.NO_LIMIT else float(value) * _RULES[name].unit_size


def read_rules(case: Case) -> codes.Rules:
    return codes.Rules(**{each.name: number(case, each.name) for each in fields(codes.Rules)})


def damping_rule(case: Case) -> DampingRule:
    return DampingRule(number(case, "inherent_damping"), ruled(case, "damping_rule") == codes.BY_B)


def rayleigh_damping(case: Case) -> float:
    typed = case.optional("frame_viscous_damping")
    return number(case, "inherent_damping") if typed is None else typed


def torsion(case: Case) -> float:
    """δ of EN 1998-1 §4.3.3.2.4 for a planar model, or 1 if it is left out."""
    offset, spread = case.optional("frame_offset"), case.optional("frame_spread")
    if offset is None and spread is None:
        return 1.0
    if offset is None or spread is None:
        raise case.error("frame_offset" if offset is None else "frame_spread", HALF_TYPED)
    if offset > spread:
        raise case.error("frame_offset", OUTSIDE)
    return 1 + number(case, "torsion_slope") * offset / spread


def put_code(case: Case) -> None:
    rules = {name: _rule(case, name) for name in LABELS}
    case.put(
        code_used=code_of(case).name,
        torsion_factor=torsion(case),
        torsion_basis=INCLUDED if case.optional("frame_spread") else LEFT_OUT,
        rule_name=list(LABELS.values()),
        rule_default=[rule.value for rule in rules.values()],
        rule_value=[ruled(case, name) for name in rules],
        rule_clause=[rule.clause for rule in rules.values()],
        rule_mark=[rule.mark.value if _typed(case, name) is None else TYPED for name, rule in rules.items()],
    )
