"""The Frame and Members sheets, which are the same in every template."""

from dampcalc.limits import MAX_BAYS, MAX_MEMBER_ROWS, MAX_PLANE_FRAMES
from dampcalc.models.frame import BEAM, COLUMN, HINGE_TYPES, PINCHED, STEEL
from dampcalc.schema.fields import YES_NO, Block, Field, Input, Sheet

PLANES = range(1, MAX_PLANE_FRAMES + 1)
USUAL_CAPACITY = {STEEL: 0.02, PINCHED: 0.015}  # rad


def of_plane(name: str, number: int) -> str:
    """The first frame's inputs have no number."""
    return name if number == 1 else f"{name}_{number}"


def _bays(number: int) -> tuple[Input, Input]:
    widths, braced = of_plane("frame_bays", number), of_plane("braced_bay", number)
    return (
        Input(widths, f"Frame {number}: bay width", "L", "m", most=100, optional=True, length=(widths,)),
        Input(braced, f"Frame {number}: braced bay", source="From 1", least=1, whole=True, sparse=True,
              length=(braced,)),
    )  # fmt: skip


# fmt: off
FRAME = Sheet("Frame", (
    Block("Hinges and sections", (
        Input("hinge_type", "Hinges", source="Pinched is for concrete. Empty: steel, or pinched for rectangles",
              choices=HINGE_TYPES, optional=True),
        Input("rotation_capacity", "Plastic rotation that a hinge can take", "θ_p", "rad",
              "Empty: {} for steel, {} for pinched, assumed".format(*USUAL_CAPACITY.values()), most=0.2,
              optional=True),
        Input("concrete_modulus", "Elastic modulus of concrete", "E_c", "GPa", "For the rectangles", default=30,
              least=5, most=100),
        Input("cracking_factor", "Cracked over gross EI", source="EN 1998-1 §4.3.1(7)", default=0.5, least=0.05,
              most=1),
        Input("frame_p_delta", "Include P-Δ", source="From the floor masses", choices=YES_NO, default="yes"),
    )),
    Block("The frames of each direction", (
        *(Input(of_plane("frame_count", number), f"Frame {number}: how many", source="Empty: 1", least=1, most=100,
                whole=True, optional=True, directional=True) for number in PLANES),
        *(Input(of_plane("base_stiffness", number), f"Frame {number}: stiffness under each column", "k_θ", "kN·m/rad",
                "Empty: fixed. 0: pinned", least=0, optional=True, directional=True) for number in PLANES),
    ), note="Together they carry the whole mass on the Building sheet, and the floors tie them."),
    Block("What the members have filled in", (
        Input("filled_from_frame", "Filled inputs, each with a checksum", text=True, optional=True),
    ), note="A mode, period, curve or strength that you leave empty is found from the members, and is found again "
       "when they change. One that you type over is yours."),
), note="Optional. With members on the Members sheets, time-history runs on beams, columns and hinges. Without them "
   "it runs on a storey model, with a factor on drift and stroke.")

MEMBER_COLUMNS = (
    Input("member_kind", "Member", choices=(COLUMN, BEAM), sparse=True),
    Input("member_frame", "Frame", source="Empty: 1", least=1, most=MAX_PLANE_FRAMES, whole=True, sparse=True),
    Input("member_storey", "Storey", source="3, 1-4 or all", text=True, sparse=True),
    Input("member_position", "Position", source="From the left", text=True, sparse=True),
    Input("member_ea", "Axial stiffness", "EA", "kN", sparse=True),
    Input("member_ei", "Bending stiffness", "EI", "kN·m²", sparse=True),
    Input("member_width", "Or a concrete rectangle: width", "b", "mm", least=50, most=20000, sparse=True),
    Input("member_depth", "Its depth in this plane", "h", "mm", least=50, most=20000, sparse=True),
    Input("member_cracking", "Its cracking factor", source="Optional", least=0.05, most=1, sparse=True),
    Input("member_yield_moment", "Yield moment", "M_y", "kN·m", sparse=True),
    Input("member_capacity", "Rotation capacity", "θ_p", "rad", "Optional", most=0.2, sparse=True),
)
MEMBERS = Sheet("Members", (
    Block("Bays, from the left", tuple(column for number in PLANES for column in _bays(number)), rows=MAX_BAYS,
          index="Row", note="List each frame's bay widths, and the numbers of the bays that hold devices."),
    Block("Columns and beams", MEMBER_COLUMNS, rows=MAX_MEMBER_ROWS, index="Row",
          length=tuple(each.name for each in MEMBER_COLUMNS),
          note="A storey's beams are those of the floor on top of it. A later row replaces an earlier one, so start "
          'with "all" and add the exceptions.'),
), per_direction=True)

RESULTS = (
    Field("frame_given", "Time-history runs on the members", source="If the Members sheet has any"),
    Field("hinge_capacity", "Plastic rotation that a hinge can take", "θ_p", "rad", "Unless its row gives one",
          digits=3),
)
# fmt: on

SHEETS = FRAME, MEMBERS
INPUTS = tuple(field.name for sheet in SHEETS for block in sheet.blocks for field in block.fields)
