"""What tuning saves on 50 seeded random buildings of each family: `python -m tests.benchmarks.tuning_spread`.

Exits with 1 if a tuned design misses its target without saying so, or needs more force than uniform scaling.
"""

import sys

import numpy as np

from dampcalc.books.studies import Options, tune
from tests.studies.buildings import TEMPLATES, random_design

BUILDINGS = 50


def spread(values):
    return "{:.0%} / {:.0%} / {:.0%} / {:.0%}".format(*np.percentile(values, [0, 50, 90, 100]))


def main():
    print("| Template | Need none | Reached | Out of reach | Saving | Overshoot |\n" + "| --- " * 6 + "|")
    faults = 0
    for name in sys.argv[1:] or TEMPLATES:
        runs = [tune(random_design(name, seed), Options(seed)).values for seed in range(BUILDINGS)]
        met = [each for each in runs if each["target_reached_x"] == "yes"]
        faults += sum(max(each["bounded_peak_drift_x"]) > each["target_drift"] for each in met)
        faults += sum(each["total_force_x"] > (each["uniform_total_force_x"] or np.inf) for each in met)
        damped = [each for each in met if each["total_force_x"]]
        savings = [1 - each["force_ratio_x"] for each in damped if each["force_ratio_x"]]
        fresh = [
            max(drift or np.inf for drift in each["bounded_fresh_peak_drift_x"]) / each["target_drift"] - 1
            for each in damped
        ]
        counts = len(met) - len(damped), len(damped), len(runs) - len(met)
        row = f"`{name}`", *counts, spread(savings), spread(fresh)
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    return faults > 0


if __name__ == "__main__":
    sys.exit(main())
