"""The inputs of the time-history check and of tuning, which are the same in every template."""

from dataclasses import replace

from dampcalc.limits import MAX_RECORDS, MAX_SEED, MAX_STOREYS
from dampcalc.schema.fields import YES_NO, Block, Input, Sheet
from dampcalc.schema.stored import is_stored
from dampcalc.schema.template import Template
from dampcalc.templates import FAMILIES
from dampcalc.templates.shared import frame_sheets
from dampcalc.templates.shared.site import HAZARD
from dampcalc.units import ACCELERATION

LINK_UNITS = ("kN-m", "kN-mm", "N-mm", "N-m", "kgf-cm", "tonf-m", "kip-in", "kip-ft")

MODEL_FACTOR = 1.25  # docs/frame-model.md has the study

# A spectrum's plateau grows no faster than the product of those of these that it uses.
OF_THE_PLATEAU = tuple(each for each in HAZARD if each.name in ("ag", "f_0", "s_ds", "typed_plateau"))

# The inputs here that the cells and the schedule depend on.
READ_BY_DESIGN = (
    *("frame_model", "frame_hardening", "hinge_type", "rotation_capacity", "second_state", "second_intensity"),
    *(f"second_{each.name}" for each in OF_THE_PLATEAU),
)

_SECOND = "second_state", ("collapse", "damage")

# fmt: off
VERIFICATION = Sheet("Verification", (
    Block("The bare frame", (
        Input("frame_model", "Storey springs", choices=("bilinear", "elastic"), default="bilinear",
              source="An elastic frame is checked against its strength"),
        Input("frame_hardening", "Post-yield over elastic stiffness", "r_F", "%",
              "Empty: from the pushover curve if there is one, else 0", least=0, most=0.99, optional=True),
        Input("frame_viscous_damping", "Rayleigh damping of the bare frame", "ξ_0", "%", "Empty: the inherent damping",
              least=0, most=0.2, optional=True),
        Input("model_factor", "Factor on a storey model's drift and stroke", source="Covers nine in ten regular "
              "frames. Not used with members", default=MODEL_FACTOR, least=1, most=5),
        Input("p_delta", "Include P-Δ in a storey model", choices=YES_NO, default="no",
              source="Not if the stiffness given already holds it"),
    )),
    Block("Ground motions", (
        Input("record_count", "Artificial records", source="Used when Records lists no file", default=7,
              least=3, most=MAX_RECORDS, whole=True),
        Input("record_seed", "Seed of the artificial records", source="Another gives other records", default=0,
              least=0, most=MAX_SEED, whole=True),
        Input("tuning_record_count", "Artificial records for tuning, and as many fresh ones", default=28, least=7,
              most=MAX_RECORDS, whole=True, source="Fewer are quicker, but overshoot more on fresh records",
              matters=False),
        Input("scale_records", "Scale real records to the spectrum", source="EC8 §3.2.3.1.3",
              choices=YES_NO, default="yes"),
    )),
    Block("Second limit state", (
        Input("second_state", "Kind", choices=("none", *_SECOND[1]), default="none",
              source="Both check the devices; damage checks the drift too"),
        Input("second_target_drift", "Target storey drift ratio", "Δ", "%", "Your damage limit", most=0.1,
              when=("second_state", ("damage",))),
        Input("second_intensity", "Scale on the whole spectrum", default=1, most=10, when=_SECOND),
        *(replace(each, name=f"second_{each.name}", optional=True) for each in HAZARD),
    ), note="The second spectrum is the Site sheet's, with the values given here in place of its own."),
    Block("Tuning and export", (
        Input("least_size", "Least size", source="In the unit of the chosen sizes", optional=True,
              portable=False, matters=False),
        Input("size_count", "Most different sizes in a direction", optional=True, least=1, most=MAX_STOREYS,
              whole=True, matters=False),
        Input("allow_soft_storey", "Tuning may make a soft or weak storey", choices=YES_NO, default="no",
              source="See the Review step", matters=False),
        Input("link_units", "Force and length units of the link properties", choices=LINK_UNITS, default=LINK_UNITS[0],
              matters=False),
    )),
    Block("Prices, for comparing device families",
          tuple(Input(each.price, f"One {each.item}", optional=True, matters=False) for each in FAMILIES.values()),
          note="In any one currency. A family with no price gets no cost."),
), note="Read by Verify, Tune, Compare and Sweep. The bounds and factors are on the Code sheet.")

RECORDS = Sheet("Records", (
    Block("Accelerograms", (
        Input("record_unit", "Unit", choices=tuple(ACCELERATION), sparse=True),
        Input("record_step", "Time step", "Δt", "s", sparse=True, most=1),
        Input("record_column", "Column", source="0: row by row", least=0, most=100, whole=True, sparse=True),
        Input("record_file", "File", text=True, optional=True, span=8),
    ), rows=MAX_RECORDS, index="Record", length=("record_file",),
        note="Leave empty to use artificial records. A file is a full path, or one from this workbook's "
        "folder. Give the unit, step and column only where the file does not state them."),
))
# fmt: on

LATER_SHEETS = *frame_sheets.SHEETS, VERIFICATION, RECORDS


def read_by_studies_alone(template: Template) -> set[str]:
    later = {field.name for sheet in template.later_sheets for block in sheet.blocks for field in block.fields}
    return (later - {*READ_BY_DESIGN}) | {name for name in template.slots if is_stored(name)}
