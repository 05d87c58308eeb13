"""Each study of a workbook: its cells become a Project, and the typed results become pages."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from dampcalc.errors import InputError
from dampcalc.project import Project
from dampcalc.report.studies import compare as compare_pages
from dampcalc.report.studies import tune as tune_pages
from dampcalc.report.studies import verify as verify_pages
from dampcalc.schema.findings import Findings
from dampcalc.schema.template import Design
from dampcalc.studies import compare as comparing
from dampcalc.studies import tune as tuning
from dampcalc.studies import verify as verifying
from dampcalc.templates import FAMILIES, TEMPLATES, template_named
from dampcalc.templates.shared.pushover import CURVES, curve_names
from dampcalc.templates.shared.records import read_records
from dampcalc.templates.to_project import devices_of, project_of, require_tunable
from dampcalc.units import MM
from dampcalc.verification.progress import Progress, part, silent
from dampcalc.verification.subject import Subject, subjects_of

_CURVE_REACH = 2.0  # times the roof displacement if every storey were at the target


@dataclass(frozen=True)
class Options:
    seed: int | None = None  # in place of the workbook's
    folder: Path | None = Path()  # from which the Records sheet's relative paths start, if the workbook has one
    decimal: str | None = None
    progress: Progress = silent

    def project(self, design: Design) -> Project:
        return project_of(design, read_records(design.shared, self.folder, self.decimal), self.seed)

    def part(self, number: float, of: float) -> "Options":
        return replace(self, progress=part(self.progress, number, of))


def verify(design: Design, options: Options) -> Findings:
    project = options.project(design)
    return verify_pages.findings(design, project, verifying.verify(project, options.progress))


def scripts(design: Design, options: Options) -> dict[str, str]:
    return verifying.scripts(options.project(design), str(design.values["project"] or design.template.title))


def tune(design: Design, options: Options) -> Findings:
    require_tunable(design)
    project = options.project(design)
    return tune_pages.findings(design, project, tuning.tune(project, options.progress))


def compare(design: Design, options: Options) -> Findings:
    """A family takes its first template, unless the workbook is of another of its own."""
    project, designs = options.project(design), dict[str, Design | InputError]()
    subjects = subjects_of(project).values()
    for family in FAMILIES:
        names = [name for name, each in TEMPLATES.items() if each.family == family]
        try:
            designs[family] = own = design if design.template.name in names else _restated(design, names[0], subjects)
            require_tunable(own)
        except InputError as error:
            designs[family] = error
    families = {family: devices_of(each) for family, each in designs.items() if isinstance(each, Design)}
    return compare_pages.findings(design, project, comparing.compare(project, families, options.progress), designs)


def _restated(design: Design, name: str, subjects: Iterable[Subject]) -> Design:
    """The same building and site in another template."""
    template = template_named(name)
    cells = template.portable_cells({key: design.inputs.cells[key] for key in design.template.input_slots})
    given: dict[str, object] = {"target_drift": max(each.target_drift for each in design.outcomes.values())}
    for subject in subjects:
        side, frame, case = subject.direction.name, subject.structure.frame, design.cases[subject.direction.name]
        given[f"period_{side}"] = case.optional("first_period") or subject.structure.first_period()
        if curve_names(1)[0] in template.slots:  # only a starting point: an elastic frame's line
            roof = _CURVE_REACH * subject.direction.objective.drift * frame.height.sum()
            curve = [0, roof / MM], [0, roof * frame.stiffness[0] * case.column("mode_drift")[0]]
            given |= {f"{each}_{side}": [] for number in CURVES for each in curve_names(number)}
            given |= {f"{each}_{side}": points for each, points in zip(curve_names(1), curve, strict=True)}
            given["distribution"] = "A"
    return template.design(cells | template.cells(given))
