"""The fixed parts of the OpenSeesPy script. It works from the engineer's inputs, not from our solver's."""

HEADER = '''"""Time-history of a {subject} with dampers, written by dampcalc. Units: kN, m, t, s.

Run it with Python, after `pip install openseespy`. The last line of output is JSON that holds each
storey's design drift ratio, or null if a record brought collapse or did not converge.
"""

import json
import math
import os
import sys

import openseespy.opensees as ops

RIGID = math.inf'''

# Each script's own part defines `link`, `build`, `has_failed`, the tags and the settings of the solver.
SHEAR_BUILDING = '''
# Node i is floor i, and node 0 is the ground. Storey i's elements, materials and the node between its
# devices and their braces are numbered i plus one of these.
FRAME, GRAVITY, DEVICE, BRACE, SPRING, DASHPOT, CURVE = range(100, 800, 100)
SYSTEM, FAILURE = "BandGeneral", "collapsed or did not converge"
ALGORITHMS = "Newton", "KrylovNewton", "NewtonLineSearch"
STIFF_BRACE = 50  # times the storey's stiffness: past this, ViscousDamper converges too slowly


def link(tag, lower, upper, rayleigh=0):
    ops.element("zeroLength", tag, lower, upper, "-mat", tag, "-dir", 1, "-doRayleigh", rayleigh)


def build_frame(model):
    """Build the bare frame, give it Rayleigh damping, and return its first period."""
    storeys = model["storeys"]
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for i, storey in enumerate(storeys, 1):
        ops.node(i, 0.0, "-mass", storey["mass"])
        if storey["strength"] is None:
            ops.uniaxialMaterial("Elastic", FRAME + i, storey["stiffness"])
        else:
            bilinear = storey["strength"], storey["stiffness"], model["hardening"]
            ops.uniaxialMaterial("Steel01", FRAME + i, *bilinear)
        link(FRAME + i, i - 1, i, rayleigh=1)
    omegas = [math.sqrt(value) for value in ops.eigen("-fullGenLapack", min(RAYLEIGH_MODE, len(storeys)))]
    ops.wipeAnalysis()
    on_stiffness = 2 * model["damping"] / (omegas[0] + omegas[-1])
    ops.rayleigh(on_stiffness * omegas[0] * omegas[-1], 0.0, on_stiffness, 0.0)
    return 2 * math.pi / omegas[0]


def add_dampers(i, device, frame_stiffness):
    """A storey's devices as one horizontal element, in series with one for their braces."""
    brace = device_material(i, device, frame_stiffness)
    if brace == RIGID:
        link(DEVICE + i, i - 1, i)
    else:
        ops.node(BRACE + i, 0.0)
        ops.uniaxialMaterial("Elastic", BRACE + i, brace)
        link(BRACE + i, i - 1, BRACE + i)
        link(DEVICE + i, BRACE + i, i)


def build(model):
    """Build the whole model, and return the bare frame's first period."""
    period = build_frame(model)
    if model["p_delta"]:
        add_gravity(model["storeys"])
    for i, storey in enumerate(model["storeys"], 1):
        if storey["dampers"]:
            add_dampers(i, storey["dampers"], storey["stiffness"])
    return period


def has_failed(model):
    """A storey spring has no limit but the drift at collapse."""
    return False
'''

PROGRAM = '''
# Where a dashpot's law is tabulated. The power law is infinitely steep at rest, where Newton's
# method fails on the Viscous material; the table is straight up to 0.001 mm/s.
VELOCITIES = [1e-6 * 1.2**n for n in range(92)]


def add_gravity(storeys):
    """P-Delta: a negative stiffness, the weight on a storey over its height."""
    for i, storey in enumerate(storeys, 1):
        weight = G * sum(above["mass"] for above in storeys[i - 1 :])
        ops.uniaxialMaterial("Elastic", GRAVITY + i, -weight / storey["height"])
        link(GRAVITY + i, i - 1, i)


def dashpot_force(device, velocity):
    return device["coefficient"] * velocity ** device["exponent"]


def tabulate(tag, device, law, points):
    """A storey's horizontal force as straight lines through points of one device's law, both ways."""
    x = [point / device["factor"] for point in points]
    y = [device["count"] * device["factor"] * law(device, point) for point in points]
    x, y = ([-value for value in reversed(values)] + values for values in (x, y))
    ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *x, "-stress", *y)


def dashpot_material(i, device):
    tabulate(CURVE + i, device, dashpot_force, VELOCITIES)
    ops.uniaxialMaterial("Damper", DASHPOT + i, CURVE + i)  # reads the curve by velocity
    return DASHPOT + i


def device_material(i, device, frame_stiffness):
    """Like devices as one material. Returns the stiffness of their braces, or RIGID if it includes them."""
    to_force = device["count"] * device["factor"]
    to_stiffness = to_force * device["factor"]
    return device["law"](i, device, to_force, to_stiffness, to_stiffness * device["brace_stiffness"], frame_stiffness)


def set_up(model, dt, accelerations):
    """Build the model under one record, and return how long to analyse it for."""
    period = build(model)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *accelerations, 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(SYSTEM)
    ops.test("NormDispIncr", 1e-8, 20)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25, "-form", "V")  # iterating on velocities suits dashpots
    ops.analysis("Transient")
    return dt * len(accelerations) + FREE_PERIODS * period


def take_step(step, halvings=12):
    """Advance by one step. Where a dashpot locks or frees, it may take another algorithm or two halves."""
    for algorithm in ALGORITHMS:
        ops.algorithm(algorithm)
        if ops.analyze(1, step) == 0:
            return True
    return halvings > 0 and take_step(step / 2, halvings - 1) and take_step(step / 2, halvings - 1)


def peak_drifts(model, dt, accelerations):
    """Each storey's peak drift ratio under one record, or None if the analysis failed."""
    duration = set_up(model, dt, accelerations)
    step = dt / math.ceil(dt / model["step"])
    peaks = [0.0] * len(model["storeys"])
    for taken in range(round(duration / step)):
        if not take_step(step):
            return None
        for i, storey in enumerate(model["storeys"], 1):
            drift = abs(ops.nodeDisp(i, 1) - ops.nodeDisp(i - 1, 1)) / storey["height"]
            peaks[i - 1] = max(peaks[i - 1], drift)
        if max(peaks) > COLLAPSE_DRIFT or (taken % 4 == 0 and has_failed(model)):
            return None
    return peaks


def design_value(values):
    return sum(values) / len(values) if len(values) >= RECORDS_FOR_MEAN else max(values)


def main():
    sys.stdout.reconfigure(errors="backslashreplace")
    ops.logFile(os.devnull, "-noEcho")  # remove this to see OpenSees's warnings about steps it retried
    print(TITLE)
    results = {}
    for direction, model in MODELS.items():
        runs = []
        for name, dt, accelerations in RECORDS:
            runs.append(peak_drifts(model, dt, accelerations))
            drifts = " ".join(f"{drift:.3%}" for drift in runs[-1] or []) or FAILURE
            print(f"{direction}, {name}: {drifts}", flush=True)
        results[f"peak_drift_{direction}"] = None if None in runs else [design_value(v) for v in zip(*runs)]
    print(json.dumps(results), flush=True)
    os._exit(0)  # at a normal exit OpenSees prints a line of its own, after the JSON

'''
