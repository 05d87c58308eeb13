"""A design, with any study made of it, as a report or as JSON."""

from pathlib import Path

from dampcalc.errors import InputError
from dampcalc.files import require_free
from dampcalc.schema.checks import failures
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.template import FORMAT_VERSION, Design
from dampcalc.version import __version__


def report(design: Design, source: str, study: Findings | None = None) -> bytes:
    from dampcalc.report.document import write_report
    from dampcalc.report.studies.links import link_properties

    shown = (study and study.scheduled) or design
    return write_report(shown, source, study, [link_properties(shown)])


def as_json(design: Design, study: Findings | None = None) -> dict[str, object]:
    if study and study.scheduled and not study.adopted:  # the same sizes, ordered for what the study found
        design = study.scheduled
    verdict, marker = Verdict.of(design, study), design.inputs.cells.get("format_version")
    return {
        "template": design.template.name,
        "version": __version__,
        "status": verdict.status,
        "passed": not failures(verdict.checks),
        "inputs": {"format_version": marker.values[0] if marker else FORMAT_VERSION, **design.inputs.values},
        "results": design.results | (study.results if study else {}),
        "checks": [check.as_json() for check in verdict.checks],
        "warnings": list(verdict.warnings),
        **(study.extra if study else {}),
    }


def require_output(path: Path, read: list[Path], *, force: bool, suffix: str = ".xlsx") -> None:
    """Not even --force replaces a file that the command reads."""
    if path.exists() and any(each.exists() and path.samefile(each) for each in read):
        raise InputError(f"{path} is an input of this command, and is never changed. Choose another name.")
    if path.suffix.lower() != suffix:
        raise InputError(f"{path} must end in {suffix}.")
    require_free(path, force=force)
