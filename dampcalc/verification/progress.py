"""Progress as the share of the work that is done. A report may raise, to cancel."""

from collections.abc import Callable

Progress = Callable[[int, int], None]

_STEPS = 1000


def silent(done: int, total: int) -> None:
    """Reports to nobody."""


def part(progress: Progress, number: float, of: float) -> Progress:
    """For the work from `number` to `number` + 1, of that many equal parts."""
    return lambda done, total: progress(int(_STEPS * (number + done / max(total, 1)) / of), _STEPS)


def held(progress: Progress, share: float = 1.0) -> Progress:
    """It stands still, but can still cancel."""
    return lambda *_: progress(int(_STEPS * share), _STEPS)
