"""Every kind of report, printed by LibreOffice and measured."""

import itertools
import re

import openpyxl
import pytest

from dampcalc.books import output
from dampcalc.books.studies import Options, compare, tune, verify
from dampcalc.books.sweeping import sweep
from tests.frames.books import reference_design
from tests.report.buildings import building
from tests.report.printed import page_lines, page_words, type_sizes
from tests.support import tools
from tests.support.recalculate import convert, design_of

pytestmark = pytest.mark.slow

QUICK = {"record_count": 3, "tuning_record_count": 7}
X_ONLY = QUICK | {"storey_stiffness_y": []}
GROUPS = [1 + storey // 8 for storey in range(40)]
REPORTS = {
    "design-1": (lambda: building(1), None),
    "design-40-letter": (lambda: building(40, report_units="US"), None),
    "design-40-grouped": (lambda: building(40, size_group=GROUPS, layout_y="chevron"), None),
    "design-plates": (lambda: design_of("adas-plates", {}), None),
    "design-viscous-letter": (lambda: design_of("viscous-dampers", {"report_units": "US"}), None),
    "verify-1": (lambda: design_of("spring-dampers", QUICK), verify),
    "verify-frame": (lambda: reference_design("sac3", **QUICK), verify),
    "tune-5": (lambda: building(5, **X_ONLY), tune),
    "compare-1": (lambda: building(1, **X_ONLY), compare),
    "sweep-5": (lambda: building(5), lambda design, options: sweep(design, [], False, options)),
}
FOOTER = 45  # points at the foot of a page
every_report = pytest.mark.parametrize("name", REPORTS)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """NAME.xlsx and NAME.pdf of each report."""
    folder = tmp_path_factory.mktemp("printed")
    for name, (make, study) in REPORTS.items():
        design = make()
        (folder / f"{name}.xlsx").write_bytes(output.report(design, "office.xlsx", study and study(design, Options())))
    convert(sorted(folder.glob("*.xlsx")), folder, "pdf")
    return folder


@every_report
def test_type_prints_at_8_points_or_more(folder, name):
    width, height, _ = next(page_words(folder / f"{name}.pdf"))
    assert (round(width), round(height)) == ((612, 792) if name.endswith("letter") else (595, 842))
    assert min(type_sizes(folder / f"{name}.pdf", enlarged=1.4)) >= 8


@every_report
def test_two_pages_hold_what_is_signed_and_the_contents_follow(folder, name):
    first, second, third, *_ = page_lines(folder / f"{name}.pdf")
    wanted = "Project", "Verdict rests on", "Elevation", "Damper schedule", "Governing checks", "Warnings", "Signatures"
    assert [each for each in wanted if not any(line.startswith(each) for line in first + second)] == []
    assert third[0] == "Contents"


@every_report
def test_the_contents_and_the_footers_give_the_printed_pages(folder, name):
    pages = page_lines(folder / f"{name}.pdf")
    assert all(page[-1].endswith(f"Page {number} of {len(pages)}") for number, page in enumerate(pages, 1))
    entries = re.findall(r"(\D+?) (\d+) ?", " ".join(pages[2][1 : pages[2].index("Basis")]))
    assert ("Summary", "1") in entries and len(entries) > 12
    assert [title for title, page in entries if title not in ("Summary", *pages[int(page) - 1])] == []


@every_report
def test_no_page_is_nearly_empty_or_ends_in_a_heading(folder, name):
    for number, (_, height, words) in enumerate(page_words(folder / f"{name}.pdf"), 1):
        assert max(word.bottom for word in words if word.top < height - FOOTER) > height / 3, number
    book = openpyxl.load_workbook(folder / f"{name}.xlsx")
    headings = {row[0].value for sheet in book for row in sheet.iter_rows(max_col=1) if (row[0].font.sz or 0) > 10}
    assert not headings & {page[-2] for page in page_lines(folder / f"{name}.pdf")}


@every_report
def test_no_words_collide_and_no_number_is_a_stand_in(folder, name):
    for number, (*_, words) in enumerate(page_words(folder / f"{name}.pdf"), 1):
        assert not [word for word in words if re.fullmatch(r"#{3,}|999\.0+", word.text)], number
        for one, other in itertools.combinations(words, 2):
            across = min(one.right, other.right) - max(one.left, other.left)
            assert across < 1 or min(one.bottom, other.bottom) - max(one.top, other.top) < 4, (number, one, other)


@every_report
def test_a_report_is_valid_open_xml(folder, name):
    assert tools.schema_faults(folder / f"{name}.xlsx") == []


@pytest.mark.parametrize(
    ("name", "digest"), [("verify-1", "Time-history X"), ("compare-1", "Comparison X"), ("sweep-5", "Sweep X")]
)
def test_the_sheets_that_are_named_and_hidden(folder, name, digest):
    book = openpyxl.load_workbook(folder / f"{name}.xlsx", read_only=True)
    assert book.sheetnames[0] == "Summary" and {digest, "Link properties"} < set(book.sheetnames)
    assert [sheet.title for sheet in book if sheet.sheet_state != "visible"] == ["Chart data"]
