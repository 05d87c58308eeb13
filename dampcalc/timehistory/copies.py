"""Records that are copies of one another, whatever their name, scale, sign or padding."""

from collections.abc import Sequence

import numpy as np

from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.spectra import response_spectrum

_SIGNATURE = np.geomspace(0.2, 3.0, 16)  # periods in s at which two copies of a record have one spectrum
_ALIKE = 0.05  # in the logarithm, at every one of them
_SAME_WAVE = 0.9  # the correlation of two copies. Records that were only matched to one spectrum have little


def originals(motions: Sequence[Motion]) -> list[int]:
    """For each record, the first of the list that it repeats, or its own index."""
    spectra = np.array([response_spectrum(motion, _SIGNATURE).pseudo_acceleration for motion in motions])
    shapes = np.log(np.maximum(spectra, np.finfo(float).tiny))
    shapes -= shapes.mean(axis=1, keepdims=True)
    alike = np.abs(shapes[:, None] - shapes).max(axis=2) < _ALIKE
    return [
        next((at for at in range(row) if alike[row, at] and _correlation(motion, motions[at]) > _SAME_WAVE), row)
        for row, motion in enumerate(motions)
    ]


def _correlation(*pair: Motion) -> float:
    """The largest at any lag, of either sign."""
    from scipy.signal import correlate

    step = max(motion.dt for motion in pair)
    one, other = (
        np.interp(np.arange(0, each.duration, step), each.dt * np.arange(len(each.acceleration)), each.acceleration)
        for each in pair
    )
    size = np.linalg.norm(one) * np.linalg.norm(other)
    return float(np.abs(correlate(one, other)).max() / size) if size else 1.0
