"""The Mode sheets, and the iteration that finds a mode from the storey stiffness."""

from itertools import pairwise

from dampcalc.schema.fields import SCIENTIFIC, Block, Constant, Field, Sheet
from dampcalc.templates.shared.building import storey_table
from workbooks.layout import Problem, Stage

SWEEPS = 26
_SHAPES = ["work_flexibility", *(f"work_sweep_{number}" for number in range(1, SWEEPS + 1))]

# fmt: off
MODE_ITERATION = Sheet("Mode iteration", (
    Block("Convergence", (
        Field("work_mode_change", "Change in the last step", digits=SCIENTIFIC),
    )),
    storey_table(
        "Stodola's method",
        Field("work_mass", "Mass", "m", "t", digits=1),
        Field("work_stiffness", "Stiffness", "k", "kN/mm", digits=1),
        Field("work_flexibility", "Flexibility", "Σ 1/k", "mm/kN", digits=5),
        *(Field(name, f"Step {number}", "φ", digits=6) for number, name in enumerate(_SHAPES[1:], 1)),
        note="Used only if the mode is left empty. Each step is the deflection under the forces m·φ of the "
        "step before, scaled to 1 at the roof.",
    ),
), per_direction=True)
MODE_LIMIT = Block("Mode iteration", (
    Constant("work_mode_limit", "Largest change allowed in the last step", value=1e-8, digits=SCIENTIFIC),
))
# fmt: on

_FROM_STIFFNESS = "AND(row<=storey_count,COUNT(mode[])=0,COUNT(storey_stiffness[])>0)"
_ROOF = "INDEX(mode[],storey_count)"
_RISE = "A first mode grows from each floor to the next: list the floors from the ground up."
_BEHIND = (
    "is out of date: the members, bay, heights or masses have changed. Press Fill from frame, or run dampcalc new "
    "--from. To keep the filled values as your own, clear this cell."
)


def _sweep(name: str, before: str) -> str:
    shear = f"SUMPRODUCT(work_mass[i:],{before}[i:])"
    return f"N({name}[-1])+{shear}/work_stiffness/SUMPRODUCT(work_mass[],work_flexibility[],{before}[])"


BUILDING_STAGES = (
    Stage(
        {
            "storey_count": "COUNT(storey_mass)",
            "total_mass": "SUM(storey_mass)",
            "plot_storey": "row",
            "storey_name": 'IF(storey_label="",row,storey_label)&""',
            "work_mass": "storey_mass",
            "work_stiffness": "storey_stiffness",
            "work_flexibility": "N(work_flexibility[-1])+1/work_stiffness",
            **{name: _sweep(name, before) for before, name in pairwise(_SHAPES)},
            "work_mode_change": f"{{MAX(IFERROR(({_SHAPES[-1]}/{_SHAPES[-2]}-1)^2,0))^0.5}}",
        },
        "mode_found",
        (
            Problem("filled_from_frame", "work_fill_stale", _BEHIND),
            Problem(
                "mode",
                "COUNT(mode)+COUNT(storey_stiffness)=0",
                "is empty. Enter the first mode, or the storey stiffness.",
            ),
            Problem("mode", f"IF(COUNT(mode)>0,{_ROOF}=0,FALSE)", f"is 0. {_RISE}", row="storey_count"),
            Problem(
                "mode",
                "work_mode_change>work_mode_limit",
                "is empty, and the first two periods are too close for the cells to find it. Enter the mode.",
            ),
        ),
        rows={"work_mass": _FROM_STIFFNESS},
    ),
    Stage(
        {
            "first_mode": f"IF(COUNT(mode[])>0,mode/{_ROOF},{_SHAPES[-1]})",
            "mode_drift": "first_mode-N(first_mode[-1])",
        },
        "mode_ok",
        (
            Problem(
                "mode",
                "MIN(mode_drift)<=0",
                f"is {{INDEX(mode,@)}}. {_RISE}",
                row="{MATCH(TRUE,mode_drift<=0,0)}",
            ),
        ),
    ),
    Stage(
        {
            "mode_slope": "mode_drift/storey_height",
            "modal_mass": "storey_mass*first_mode",
            "equivalent_mass": "SUM(modal_mass)",
            "participation": "equivalent_mass/SUMPRODUCT(modal_mass,first_mode)",
            "modal_mass_ratio": "participation*equivalent_mass/total_mass",
            "shear_share": "SUM(modal_mass[i:])/equivalent_mass",
            "first_period": 'IF(period<>"",period,IF(COUNT(storey_stiffness)=0,"",2*PI()*SQRT('
            "equivalent_mass/participation/mm_per_m/SUMPRODUCT(frame_stiffness,mode_drift,mode_drift))))",
            "frame_stiffness": 'IF(storey_stiffness<>"",storey_stiffness,IF(period="","",'
            "(2*PI()/period)^2*equivalent_mass*shear_share/mode_drift/mm_per_m))",
        }
    ),
)
