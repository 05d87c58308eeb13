"""The status line, and the counts behind it."""

from dampcalc.report.page import COLUMNS, SYMBOL, Page
from dampcalc.schema.checks import FAIL, UNCHECKED
from dampcalc.schema.stored import LAST_FAILED, OUT_OF_DATE
from workbooks import warning_list
from workbooks.canvas import Canvas
from workbooks.formulas import Place


def write_status(canvas: Canvas, page: Page) -> None:
    page.heading("Status")
    counts = {
        "work_failed": ("Checks that fail", f'COUNTIF(work_verdicts,"{FAIL}")'),
        "work_unchecked": ("Not checked", f'COUNTIF(work_verdicts,"{UNCHECKED}")'),
        "work_warned": ("Warnings", warning_list.COUNT),
    }
    for name, (label, formula) in counts.items():
        statement(canvas, page, name, f"{label}, in the estimate", formula)
    stored = {
        "work_failed": f'COUNTIF(stored_verdict,"{FAIL}")',
        "work_unchecked": f'COUNTIF(stored_verdict,"{UNCHECKED}")',
        "work_warned": "work_warned+COUNTA(stored_warning)",
    }
    count = {name: f"IF(work_verified,{stored[name]},{name})" for name in counts}
    said = {name: f'" {label}: "&{count[name]}&"."' for name, (label, _) in counts.items()}
    judged = f'IF({count["work_failed"]}>0,"NOT MET."&{said["work_failed"]},"OK. No check fails.")'
    stale = f'" {OUT_OF_DATE}"&IF({stored["work_failed"]}>0," {LAST_FAILED}","")'
    judged += f'&IF(work_verified," "&stored_basis,IF(work_stale,{stale},""))'
    judged += "".join(f'&IF({count[name]}>0,{said[name]},"")' for name in ("work_unchecked", "work_warned"))
    stopped = '"INPUT: "&INDEX(work_problems,MATCH("?*",work_problems,0))'
    statement(canvas, page, "status", "Status", f"IF({canvas.gates[-1]},{judged},{stopped})", 42)


def statement(canvas: Canvas, page: Page, name: str, label: str, formula: str, height: float = 15) -> None:
    page.put(0, label, canvas.book.style("label"), SYMBOL)
    canvas.name(name, Place(page.name, page.row, SYMBOL))
    canvas.formula(page, SYMBOL, formula, canvas.book.style("label", align="left"), span=COLUMNS - SYMBOL)
    page.advance(height)
