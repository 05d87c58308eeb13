"""The scheduled devices as link elements for ETABS, SAP2000 and OpenSees, in the units that the user picks."""

import math
from collections import defaultdict
from dataclasses import dataclass

from dampcalc.models.devices.law import DamperLink, Link, WenLink
from dampcalc.report.studies.values import table
from dampcalc.schema.fields import GENERAL, Block, Field, Scalar, Sheet, Value
from dampcalc.schema.findings import Findings
from dampcalc.schema.template import Design
from dampcalc.templates.to_description import description_of
from dampcalc.timehistory.assembly import RAYLEIGH_MODE
from dampcalc.units import FORCE, LENGTH
from dampcalc.verification.subject import structure_of

WEN_EXPONENT = 20  # sharp enough to follow the bilinear law
_DIGITS = 6

Row = dict[str, Scalar]

_METHOD = (
    "One link stands for one device, along its axis (U1). Under each heading is the parameter's name in the API of "
    "ETABS and SAP2000, and then in OpenSeesPy. Effective stiffness and damping serve only linear load cases, and "
    "are not given. The properties are nominal: apply the bounds in your model too."
)


@dataclass(frozen=True)
class LinkUnits:
    force: str
    length: str

    def of(self, value: float, force: float = 0, length: float = 0) -> float | None:
        """A value in kN, m and s, whose dimension holds these powers of force and length. Infinity is None."""
        converted = value / (FORCE[self.force] ** force * LENGTH[self.length] ** length)
        return float(f"{converted:.{_DIGITS}g}") if math.isfinite(converted) else None

    def stiffness(self, value: float) -> float | None:
        return self.of(value, 1, -1)

    def coefficient(self, value: float, exponent: float) -> float | None:
        """Of F = c·v^α, so the length's power is −α."""
        return self.of(value, 1, -exponent)


def link_properties(design: Design) -> Findings:
    units = LinkUnits(*design.shared.text("link_units").split("-"))
    tables: dict[str, list[Row]] = defaultdict(list)
    known: dict[str, list[list[tuple[str, Row]]]] = defaultdict(list)  # one mark is two links if its braces differ
    for direction, case in design.cases.items():
        storeys = (
            _storey_rows(design, direction, units),
            case.entries("device_mark"),
            design.outcomes[direction].schedule.dampers,
        )
        for row, mark, dampers in zip(*storeys, strict=True):
            tables["placed"].append(row)
            if dampers is None:
                continue
            parts, seen = _properties(dampers.law.link(dampers.brace_stiffness), units), known[str(mark)]
            number = seen.index(parts) if parts in seen else len(seen)
            name = f"{mark}-{number + 1}" if number else mark
            row |= {"link": name, "count": dampers.count, "factor": units.of(dampers.factor)}
            if parts not in seen:
                seen.append(parts)
                for kind, part in parts:
                    tables[kind].append({"name": name, **part})
    values: dict[str, Value] = {
        f"{kind}_{column}": [row.get(column) for row in rows]
        for kind, rows in tables.items()
        for column in {column for row in rows for column in row}
    }
    method = f"Units: {units.force}, {units.length} and s. {_METHOD}"
    return Findings("Link properties", (method,), (_sheet(units),), values)


def _properties(link: Link, units: LinkUnits) -> list[tuple[str, Row]]:
    """A link's rows, each with the table that it belongs in."""
    row: Row = {"stiffness": units.stiffness(link.stiffness) or "rigid"}
    if isinstance(link, WenLink):
        row |= {"yield": units.of(link.strength, 1), "ratio": units.of(link.hardening), "exponent": WEN_EXPONENT}
        return [("wen", row)]
    if isinstance(link, DamperLink):
        row |= {"coefficient": units.coefficient(link.coefficient, link.exponent), "exponent": link.exponent}
        points: list[Row] = [{"displacement": units.of(x, 0, 1), "force": units.of(y, 1)} for x, y in link.spring]
        return [("dashpot" if points else "damper", row), *(("spring", each) for each in points)]
    return [("linear", row)]


def _storey_rows(design: Design, direction: str, units: LinkUnits) -> list[Row]:
    """With the bare frame's springs, as time-history takes them."""
    outcome = design.outcomes[direction]
    frame = structure_of(description_of(design.cases[direction], outcome.capacity), outcome.schedule).frame
    rows: list[Row] = []
    for at in range(frame.storeys):
        row: Row = {"direction": direction.upper(), "storey": at + 1, "height": units.of(frame.height[at], 0, 1)}
        row |= {"mass": units.stiffness(frame.mass[at]), "stiffness": units.stiffness(frame.stiffness[at])}
        if frame.strength is not None:
            row |= {"strength": units.of(frame.strength[at], 1), "hardening": units.of(frame.hardening)}
        rows.append(row | {"damping": frame.damping})
    return rows


def _sheet(units: LinkUnits) -> Sheet:
    force, length = units.force, units.length
    stiffness, coefficient = f"{force}/{length}", f"{force}·(s/{length})^α"

    def columns(prefix: str, *specs: tuple[str, ...]) -> list[Field]:
        return [Field(f"{prefix}_{name}", label, "", *rest, digits=GENERAL) for name, label, *rest in specs]

    def links(prefix: str, title: str, note: str, *specs: tuple[str, ...]) -> Block:
        return table(title, *columns(prefix, ("name", "Link"), *specs), index="Row", note=note)

    viscous = ("coefficient", "Damping", coefficient, "c; Cd"), ("exponent", "Damping exponent", "", "cexp; alpha")
    return Sheet(
        "Link properties",
        (
            links(
                "wen",
                "Plastic (Wen) in ETABS and SAP2000; Steel01 in OpenSees",
                "Each link is the device and its brace together. The yielding exponent is assumed; Steel01 has none.",
                ("stiffness", "Stiffness", stiffness, "k; E0"),
                ("yield", "Yield strength", force, "Yield; Fy"),
                ("ratio", "Post-yield stiffness ratio", "", "Ratio; b"),
                ("exponent", "Yielding exponent", "", "exp"),
            ),
            links(
                "damper",
                "Damper - Exponential in ETABS and SAP2000; ViscousDamper in OpenSees",
                "Each link is the damper and its brace together: the stiffness is the brace's, in series.",
                ("stiffness", "Stiffness", stiffness, "k; K_el"),
                *viscous,
            ),
            links(
                "dashpot",
                "Spring-damper, first link: Damper - Exponential; Viscous in OpenSees",
                "Put this link and the spring below between the same two joints, and the brace in series with both. "
                "Give the damper link itself a stiffness far above the brace's.",
                ("stiffness", "Stiffness of the brace", stiffness),
                *viscous,
            ),
            links(
                "spring",
                "Spring-damper, second link: MultiLinear Elastic; ElasticMultiLinear in OpenSees",
                "Mirror the points for the other sense.",
                ("displacement", "Displacement", length),
                ("force", "Force", force),
            ),
            links(
                "linear", "Linear in ETABS and SAP2000; Elastic in OpenSees", "", ("stiffness", "Stiffness", stiffness)
            ),
            table(
                "Where the links go, and the frame as a storey model",
                *columns(
                    "placed",
                    ("direction", "Direction"),
                    ("storey", "Storey"),
                    ("link", "Link"),
                    ("count", "Count"),
                    ("factor", "Travel over drift"),
                    ("height", "Height", length),
                    ("mass", "Mass", f"{force}·s²/{length}"),
                    ("stiffness", "Frame stiffness", stiffness),
                    ("strength", "Frame strength", force),
                    ("hardening", "Frame hardening"),
                    ("damping", "Rayleigh damping"),
                ),
                index="Row",
                note=f"Rayleigh damping is of the bare frame, in modes 1 and {RAYLEIGH_MODE} or the last. Keep the "
                "links' stiffness out of it. The frame's springs are fitted to its period, curve or members, so "
                "they can differ from typed ones.",
            ),
        ),
    )
