"""Tune on the frame, and run the exported script in OpenSeesPy."""

import json
import subprocess
import sys

import numpy as np

from dampcalc.books.studies import Options, scripts, tune, verify

AGREEMENT = {"steel": 0.05, "pinched": 0.15}
OVER_TARGET = 1.02


def round_trip(design, folder):
    """Each storey's mean drift with the tuned devices, ours and OpenSees'; None if the target is out of reach."""
    found = tune(design, Options())
    if found.values["target_reached_x"] == "no":
        return None
    (folder / "frame.py").write_text(scripts(found.scheduled, Options())[""], encoding="utf-8")
    printed = subprocess.run([sys.executable, folder / "frame.py"], capture_output=True, text=True, check=True)
    theirs = json.loads(printed.stdout.splitlines()[-1])["peak_drift_x"]
    return np.array(verify(found.scheduled, Options()).values["peak_drift_x"]), np.array(theirs, dtype=float)
