"""The ribbon's buttons. Each runs the action of its name in `ribbon.py`."""

from dataclasses import dataclass

from dampcalc.templates import TEMPLATES

_MENU = {name: each.label for name, each in TEMPLATES.items()}


@dataclass(frozen=True)
class Button:
    action: str
    label: str
    image: str  # one of Office's own icons
    tip: str
    menu: dict[str, str] | None = None  # the action's argument, and its label


GROUPS = {
    "Start": (
        Button(
            "new_from_template",
            "New from template",
            "FileNew",
            "Start a workbook for one method, with a worked example filled in.",
            _MENU,
        ),
        Button("new_blank", "New blank", "FileNewDefault", "Start a workbook that holds no example.", _MENU),
        Button(
            "new_from_this",
            "New from this building",
            "Copy",
            "Start a workbook for another method, with this workbook's building and site.",
            _MENU,
        ),
    ),
    "Inputs": (
        Button(
            "import_model",
            "Import model",
            "ImportExcel",
            "Fill the storeys, modes and pushover curves from tables that ETABS or SAP2000 exported.",
        ),
        Button("import_pushover", "Import pushover", "ImportTextFile", "Read a capacity curve from a file."),
        Button("import_storeys", "Import storeys", "TableInsert", "Read the storey table from a file."),
        Button("import_frame", "Import frame", "TableDrawTable", "Read the columns and beams of a frame from a file."),
        Button(
            "fill_from_frame",
            "Fill from frame",
            "FillDown",
            "Find the mode, period, pushover curve and storey strength that you left empty, from the members.",
        ),
        Button("import_records", "Import records", "FileOpen", "Choose accelerograms for the time-history."),
        Button("import_catalogue", "Import catalogue", "ImportExcel", "Read a list of devices from a file."),
        Button(
            "site_from_coordinates",
            "Site from coordinates",
            "HyperlinkInsert",
            "Look up the NTC hazard at a latitude and longitude.",
        ),
    ),
    "Design": (
        Button(
            "generate_schedule",
            "Generate schedule",
            "TableInsertExcel",
            "Write the damper schedule to a dated sheet of values.",
        ),
        Button("export_report", "Export report", "FileSaveAs", "Write the calculation report to a file."),
    ),
    "Time-history": (
        Button("verify", "Verify", "MacroPlay", "Check the design by nonlinear time-history, and store the results."),
        Button("tune", "Tune", "CalculateNow", "Adjust the damper sizes, storey by storey, by time-history."),
        Button("adopt_tuned", "Adopt tuned sizes", "AcceptInvitation", "Use the tuned sizes in the design."),
        Button("restore_sizes", "Restore sizes", "Undo", "Put back the sizes from before the last adoption."),
        Button("compare", "Compare", "ChartTypeColumnInsertGallery", "Compare device families."),
        Button("sweep", "Sweep", "WhatIfAnalysisMenu", "Vary inputs and see how the design changes."),
    ),
    "Support": (
        Button("show_help", "Help", "Help", "List the buttons and the cell functions, with their units."),
        Button(
            "diagnose",
            "Diagnose",
            "ErrorChecking",
            "Check the installation and the cell functions, and mend formulas that point to another computer's add-in.",
        ),
    ),
}
