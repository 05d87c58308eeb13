"""A model built in OpenSeesPy from the report's Link properties sheet alone."""

import math

import numpy as np
import pytest

from dampcalc.report.studies.links import LinkUnits
from tests.studies.records import short_motion, short_record
from tests.support import tools
from tests.support.command import dampcalc, new_book
from tests.support.loading import load_book
from tests.support.marks import mostly_slow

METRES = {"kN-mm": 0.001, "kip-in": 0.0254}
STEP = 0.001


def sheet_tables(path):
    """Each table by the start of its title, as rows keyed by their headings."""
    tables, title, headings = {}, None, None
    for first, *rest in load_book(path)["Link properties"].iter_rows(values_only=True):
        if first == "Row":
            headings = [each and each.replace("-\n", "") for each in rest]
        elif isinstance(first, int):
            tables.setdefault(title, []).append(dict(zip(headings, rest, strict=True)))
        elif first and first.startswith(("Plastic", "Damper -", "Spring-damper,", "Where")):
            title = first.split(":")[0].split(" in ")[0].split(",")[-1 if "link:" in first else 0].strip()
    return tables


def add_link(ops, tag, tables, storey):
    """One material for all of a storey's links: each moves f times the drift, and pushes back with n·f."""
    n, f = storey["Count"], storey["Travel over drift"]
    own = {title: [row for row in rows if row["Link"] == storey["Link"]] for title, rows in tables.items()}
    for link in own.get("Plastic (Wen)", []):
        ops.uniaxialMaterial(
            "Steel01",
            tag,
            n * f * link["Yield strength"],
            n * f * f * link["Stiffness"],
            link["Post-yield stiffness ratio"],
        )
    for link in own.get("Damper - Exponential", []) + own.get("first link", []):
        alpha, series = link["Damping exponent"], link.get("Stiffness") or 100 * storey["Frame stiffness"] / n
        ops.uniaxialMaterial("ViscousDamper", tag, n * f * f * series, n * f ** (1 + alpha) * link["Damping"], alpha)
    if points := own.get("second link"):
        moved, force = (np.array([row[key] for row in points]) for key in ("Displacement", "Force"))
        mirrored = [np.append(-each[:0:-1], each).tolist() for each in (moved / f, n * f * force)]
        ops.uniaxialMaterial("ElasticMultiLinear", tag + 1, 0.0, "-strain", *mirrored[0], "-stress", *mirrored[1])
    return [tag, tag + 1] if points else [tag]


def opensees_drifts(tables, metres):
    ops, storeys = tools.module("openseespy.opensees"), tables["Where the links go"]
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for at, storey in enumerate(storeys, 1):
        ops.node(at, 0.0, "-mass", float(storey["Mass"]))
        if storey.get("Frame strength"):
            ops.uniaxialMaterial(
                "Steel01", at, *(float(storey[f"Frame {key}"]) for key in ("strength", "stiffness", "hardening"))
            )
        else:
            ops.uniaxialMaterial("Elastic", at, float(storey["Frame stiffness"]))
        ops.element("zeroLength", at, at - 1, at, "-mat", at, "-dir", 1, "-doRayleigh", 1)
    first, last = np.sqrt(ops.eigen("-fullGenLapack", min(3, len(storeys))))[[0, -1]]
    damping = 2 * storeys[0]["Rayleigh damping"] / (first + last)
    ops.rayleigh(damping * first * last, 0.0, damping, 0.0)
    for at, storey in enumerate(storeys, 1):
        for tag in add_link(ops, 100 * at, tables, storey) if storey["Link"] else []:
            ops.element("zeroLength", tag, at - 1, at, "-mat", tag, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", 0.01, "-values", *(short_motion()[1] / metres).tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.wipeAnalysis()
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-9 / metres, 200)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peaks = np.zeros(len(storeys))
    for _ in range(math.ceil(6 / STEP)):
        assert ops.analyze(1, STEP) == 0
        peaks = np.maximum(peaks, np.abs(np.diff([ops.nodeDisp(at, 1) for at in range(len(storeys) + 1)])))
    return peaks / [storey["Height"] for storey in storeys]


@pytest.mark.parametrize("units", mostly_slow(METRES))
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("hysteretic-braces", {"hardening": 0.05, "brace_stiffness_ratio": 2}),
        ("adas-plates", {}),
        ("viscous-dampers", {"velocity_exponent": 0.3}),
        ("spring-dampers", {"chosen_support_x": ["CHS 762x40"]}),  # the model above takes the brace as rigid
    ],
)
def test_a_model_from_the_sheet_reproduces_verify(name, values, units, tmp_path):
    book = new_book(tmp_path, name, link_units=units, scale_records="no", mode_y=[], storey_stiffness_y=[], **values)
    run = dampcalc("verify", book, "--records", short_record(tmp_path), "--json", "-o", tmp_path / "report.xlsx")
    theirs = opensees_drifts(sheet_tables(tmp_path / "report.xlsx"), METRES[units])
    assert run.json["results"]["peak_drift_x"] == pytest.approx(theirs, rel=0.02)


@pytest.mark.parametrize("exponent", [0.15, 0.5, 1])
def test_a_viscous_coefficient_gives_the_same_force_in_any_units(exponent):
    in_kn = 480 * 0.2**exponent  # at 0.2 m/s
    assert LinkUnits("N", "mm").coefficient(480, exponent) * 200**exponent == pytest.approx(1000 * in_kn, rel=1e-5)
    assert LinkUnits("kip", "ft").coefficient(480, exponent) * 0.656168**exponent == pytest.approx(
        in_kn / 4.44822, rel=1e-5
    )
