"""How often other records break a hinge of the tuned concrete frame: `python -m tests.benchmarks.other_seeds`."""

from dampcalc.books.studies import Options, tune
from tests.frames.books import reference_design
from tests.safety.runs import H, Judged, V, verified

SEEDS = range(11, 21)
CASES = {
    "hinges govern": {"target_drift": 0.016},
    "with torsion": {"target_drift": 0.016, "frame_offset_x": 5, "frame_spread_x": 10},
    "collapse at 1.5 times": {"second_state": "collapse", "second_intensity": 1.5},
}


def main():
    for name, values in CASES.items():
        for template in (H, V):
            design = reference_design("rc4", template, **values)
            run = Judged(design, tune(design, Options()))
            others = [verified(run.study.scheduled, record_seed=seed) for seed in SEEDS]
            broken = sum(any("hinge" in check for check in each.failed) for each in others)
            failed = ", ".join(sorted(run.failed)) or "nothing"
            print(f"{name}, {template}: tune fails {failed}; {broken} of {len(SEEDS)} seeds break a hinge", flush=True)


if __name__ == "__main__":
    main()
