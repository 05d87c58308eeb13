"""The sheet on a study's ground motions, and how well they fit the spectrum."""

from dampcalc.project import Project
from dampcalc.report.studies.notes import worded
from dampcalc.report.studies.values import Values, table
from dampcalc.schema.fields import Block, Chart, Field, Series, Sheet
from dampcalc.timehistory.response import RECORDS_FOR_MEAN
from dampcalc.timehistory.scaling import LEAST_RATIO
from dampcalc.verification.record_sets import RecordSet, record_notes


def motions_sheet(records: RecordSet) -> Sheet:
    own = [f"plot_fit_{number}" for number in range(len(records.motions))]
    series = (
        *(Series("Each record", "plot_fit_period", name, "faint") for name in own),
        Series("Mean", "plot_fit_period", "plot_fit_mean"),
        Series("Target", "plot_fit_period", "plot_fit_target"),
        Series(f"{LEAST_RATIO:.0%} of the target", "plot_fit_period", "plot_fit_least", "dashed"),
    )
    spectra = [Field(name, "", unit="g") for name in (*own, "plot_fit_mean", "plot_fit_target", "plot_fit_least")]
    fit = (
        Field("fit_shortest_period", "Shortest period checked", "", "s", "At most 0.2·T with the devices", digits=3),
        Field(
            "fit_longest_period",
            "Longest period checked",
            "",
            "s",
            "2·T of the bare frame, or the code's least",
            digits=3,
        ),
        Field("fit_least_ratio", "Least ratio of the mean to the target", source="See the Code sheet", digits=3),
        Field("fit_largest_ratio", "Largest ratio of the mean to the target", digits=3),
        Field("fit_pga_ratio", "Mean PGA over the target's", source="EN 1998-1 §3.2.3.1.2: 1", digits=3),
    )
    listed = table(
        "Records, as analysed",
        Field("motion_name", "Name", span=7),
        Field("motion_factor", "Scale factor", digits=3),
        Field("motion_pga", "PGA", unit="g", digits=3),
        Field("motion_step", "Step", unit="s", digits=4),
        Field("motion_duration", "Duration", unit="s", digits=1),
        index="Record",
    )
    return Sheet(
        "Ground motions",
        (Block("Fit to the spectrum at 5% damping", fit), listed),
        charts=(Chart("Response spectra", "Period (s)", "Sa (g)", series),),
        plots=(table("", Field("plot_fit_period", ""), *spectra),),
    )


def put_motions(values: Values, records: RecordSet, project: Project) -> list[str]:
    """Gives the warnings on the records."""
    motions, fit = records.motions, records.fit
    values.put(
        fit_shortest_period=records.periods[0],
        fit_longest_period=records.periods[1],
        fit_least_ratio=fit.least_ratio,
        fit_largest_ratio=fit.largest_ratio,
        fit_pga_ratio=fit.pga_ratio,
        motion_name=[motion.name for motion in motions],
        motion_factor=records.factors or [],
        motion_pga=[motion.pga for motion in motions],
        motion_step=[motion.dt for motion in motions],
        motion_duration=[motion.duration for motion in motions],
        plot_fit_period=fit.periods,
        plot_fit_mean=fit.mean,
        plot_fit_target=fit.target,
        plot_fit_least=LEAST_RATIO * fit.target,
        **{f"plot_fit_{number}": spectrum for number, spectrum in enumerate(fit.spectra)},
    )
    return [*worded(record_notes(project, records)), *project.site.record_notes]


def describe_motions(records: RecordSet, seed: int) -> str:
    count = len(records.motions)
    kind = f"artificial records, seed {seed}, matched to the spectrum" if records.factors is None else "real records"
    rule = "the mean of their peaks" if count >= RECORDS_FOR_MEAN else "the largest of their peaks"
    if records.leading:
        rule = (
            "the mean of their peaks plus its standard error or, if it is larger, the design value of the first "
            f"{records.leading}, which Verify uses"
        )
    return f"The ground motions are {count} {kind}. A design value is {rule}."
