"""What a user meets on opening a template: its tabs, the Summary, marked inputs, folded rows and printed type."""

import io
import re
from functools import cache
from itertools import accumulate, pairwise

import openpyxl
import pytest

from dampcalc.books.fill import filled_book, homes
from dampcalc.books.folds import FOLD, LISTS
from dampcalc.books.source import open_source
from dampcalc.books.writing import design_book, written_book
from dampcalc.codes import CODES
from dampcalc.files import built_file
from dampcalc.report.text import line_count
from dampcalc.schema.findings import Verdict
from dampcalc.templates import TEMPLATES, template_named
from tests.report.buildings import building
from tests.report.printed import page_lines, type_sizes
from tests.support.command import dampcalc, new_book
from tests.support.loading import load_book
from tests.support.recalculate import Recalculated, by_formualizer, cells_for, convert, design_of

every_template = pytest.mark.parametrize("name", TEMPLATES)
VISCOUS = "viscous-dampers"
Y_TABS = {"Choices", "Steps Y", "Checks", "Tests"}
PAPERS = {"A4": (595.3, 841.9), "Letter": (612, 792)}  # points


@cache
def built(name):
    return load_book(built_file(f"{name}.xlsx"))


def visible(name):
    return [sheet for sheet in built(name) if sheet.sheet_state == "visible"]


def tower(storeys):
    """Inputs for the viscous template."""
    return {
        "storey_label": [],
        "storey_height": [3.0] * storeys,
        "storey_mass": [200.0] * storeys,
        "mode_x": [(at + 1) / storeys for at in range(storeys)],
        "storey_stiffness_x": [],
        "storey_strength_x": [],
        "period_x": 0.1 * storeys,
    }


def written(path, values):
    path.write_bytes(filled_book(template_named(VISCOUS), cells_for(VISCOUS, values)))
    return path


def series(name, book, chart):
    """The points of each series of one of the Summary's charts, from a recalculated book."""

    def column(reference):
        letters, first, last = re.search(r"\$([A-Z]+)\$(\d+):\$[A-Z]+\$(\d+)", reference.numRef.f).groups()
        at = openpyxl.utils.column_index_from_string(letters) - 1
        return [row[at] for row in book.sheets["Chart data"][int(first) - 1 : int(last)]]

    drawn = built(name)["Summary"]._charts[chart].series
    return [list(zip(column(each.xVal), column(each.yVal), strict=True)) for each in drawn]


@every_template
def test_few_tabs_in_the_order_of_the_work(name):
    titles = [sheet.title for sheet in visible(name)]
    assert len(titles) <= 20 and built(name).active.title == titles[0] == "Summary"
    order = ["About", "Building", "Frame", "Site", "Code", "Design", "Steps X", "Steps Y", "Schedule", "Checks"]
    assert [title for title in titles if title in order] == order
    colours = [sheet.sheet_properties.tabColor.rgb for sheet in visible(name)[1:]]
    assert sum(one != other for one, other in pairwise(colours)) == 3  # inputs, method, results, reference


@every_template
def test_no_input_and_no_step_is_hidden(name):
    template, shown = template_named(name), {sheet.title for sheet in visible(name)}
    yellow = built(name)["Building"].sheet_properties.tabColor.rgb
    for sheet in (*template.sheets, *template.later_sheets):
        for field in (field for block in sheet.blocks for field in block.fields):
            for key, _ in template.slots[field.name].defined_names():
                tab = homes(template)[key].sheet
                assert tab in shown, key
                assert key not in template.input_slots or built(name)[tab].sheet_properties.tabColor.rgb == yellow


@every_template
def test_the_summary_links_to_every_tab_and_fits_a_screen(name):
    summary = built(name)["Summary"]
    links = {cell.hyperlink.location for row in summary.iter_rows() for cell in row if cell.hyperlink}
    assert {link.split("!")[0].strip("'") for link in links} == {sheet.title for sheet in visible(name)[1:]}
    points = sum(summary.row_dimensions[row].height or 15 for row in range(1, summary.max_row + 1))
    assert points * 96 / 72 <= 680  # pixels; a screen of 1080 leaves about 750 to the cells


@every_template
def test_the_summary_gives_the_design(name):
    book, design = by_formualizer(name, cells_for(name, {})), design_of(name, {})
    largest = max(check.ratio for check in design.checks if check.ratio is not None)
    governing = [check for check in design.checks if check.ratio == pytest.approx(largest)]
    said = book["work_summary_governing"]
    assert any(said.startswith(f"{check.label}, in {check.direction.upper()}") for check in governing)
    assert f"{largest:.3f}" in said
    marks = [design.values[f"device_mark_{side}"][: 12 // len(design.cases)] for side in design.cases]
    roles = [role for side in design.cases for role in design.values[f"support_role_{side}"][: len(marks[0])]]
    listed = zip((mark for side in marks for mark in side), roles, strict=True)
    assert book["work_summary_marks"] == ["brace only" if role == "plain" else mark for mark, role in listed]
    devices = sum(design.values[f"total_devices_{side}"] for side in design.cases)
    assert book["work_summary_total"].startswith(f"Devices in all: {devices:g}.")


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        ({}, "Press Verify"),
        ({"stroke_limit": 1}, "See Checks"),
        ({"added_damping": None, "target_drift": 0.05, "storey_strength_x": []}, "The estimate passes with no dampers"),
        ({"storey_mass": [-1]}, "Correct the cell"),
        (tower(2) | {"inputs_confirmed": "no"}, "Go through the inputs"),
    ],
)
def test_the_summary_says_what_to_do_next(values, advice):
    assert by_formualizer(VISCOUS, cells_for(VISCOUS, values))["work_summary_next"].startswith(advice)


def test_the_summary_owns_up_to_storeys_that_it_leaves_out():
    assert "lowest 12 of 40 storeys" in by_formualizer(VISCOUS, cells_for(VISCOUS, tower(40)))["work_summary_total"]


@pytest.mark.parametrize(("layout", "rise"), [("diagonal", 0.5), ("chevron", 1)])
def test_the_elevation_has_a_damper_in_each_storey_that_has_one(layout, rise):
    heights = [4.0, 3.0, 3.5]
    values = tower(3) | {"storey_height": heights, "chosen_coefficient_x": [None, 0], "layout": layout}
    _, frame, *_, in_x, in_y = series(VISCOUS, by_formualizer(VISCOUS, cells_for(VISCOUS, values)), 0)
    assert {y for _, y in frame} == {0, *accumulate(heights)}
    assert all(one[0] == other[0] or one[1] == other[1] for one, other in pairwise(frame))  # beams and columns
    assert [y for x, y in in_x if x >= 0] == [4 * rise, 7 + 3.5 * rise]
    assert [point for point in in_y if point[0] >= 0] == []


def test_the_summary_draws_a_plain_brace_and_a_storey_that_lacks_its_plates():
    """The example's top storey takes no plates. Its ground storey needs them, and is given none."""
    name = "adas-plates"
    book = by_formualizer(name, cells_for(name, {"chosen_plates_x": [0]}))
    _, _, _, braces, *_, dampers, _ = series(name, book, 0)
    assert braces[:3] == [(1, 0), (1.5, 3.4), (2, 0)]
    assert [x >= 0 for x, _ in dampers[:6]] == [False, True, True, True, True, False]
    profile = series(name, book, 1)[0]
    assert (profile[0], profile[5]) == ((200, 1), (0, 6))
    assert any("X (200: no device)" in row for row in book.sheets["Chart data"])


@pytest.mark.parametrize(
    ("key", "shown"), [("irregularity_x", '"∞"'), ("work_schedule_rated_force", '"–"'), ("work_drift_ratio_x", '"∞"')]
)
def test_a_number_that_stands_for_nothing_is_not_shown(key, shown):
    home = homes(template_named(VISCOUS))[key]
    assert shown in built(VISCOUS)[home.sheet].cell(home.row, home.column).number_format


def test_every_code_s_clauses_have_room():
    home = homes(template_named(VISCOUS))["rule_clause"]
    sheet = built(VISCOUS)[home.sheet]
    for code in tuple(CODES):
        for row, clause in enumerate(design_of(VISCOUS, {"design_code": code}).values["rule_clause"], home.row):
            assert sheet.cell(row, home.column).alignment.wrap_text
            assert sheet.row_dimensions[row].height >= 12 * line_count(clause, 3), clause


@pytest.mark.parametrize("name", ["hysteretic-braces", "cyclic-demand", VISCOUS])
def test_the_profile_reaches_the_drift_that_is_checked(name):
    values = {"target_drift": 0.004}
    in_x, _, limit, _ = series(name, by_formualizer(name, cells_for(name, values)), 1)
    check = next(each for each in design_of(name, values).checks if (each.name, each.direction) == ("drift", "x"))
    assert max(x for x, _ in in_x) == pytest.approx(100 * check.demand)
    assert limit[0][0] == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("name", "needed", "provided"),
    [("spring-dampers", "energy_needed_x", "device_energy_x"), ("adas-plates", "plates_asked_x", "device_plates_x")],
)
def test_with_no_drift_the_profile_is_demand_over_capacity(name, needed, provided):
    in_x, _, limit, _ = series(name, by_formualizer(name, cells_for(name, {})), 1)
    values = design_of(name, {}).values
    assert in_x[0] == pytest.approx((100 * values[needed][0] / values[provided][0], 1))
    assert limit[0][0] == 100


@pytest.mark.parametrize("storeys", [11, 40])
def test_a_filled_workbook_shows_the_rows_of_every_storey(storeys):
    template = template_named(VISCOUS)
    values = tower(storeys) | {"mode_y": [1.0] * storeys}
    book = openpyxl.load_workbook(io.BytesIO(filled_book(template, cells_for(VISCOUS, values))))
    for key, home in homes(template).items():
        used = 2 * storeys if key.startswith("work_schedule_") else min(storeys, len(home.values))
        used *= key not in (*dict(LISTS.values()), "work_largest_ratio", "work_governing_row")
        assert not any(book[home.sheet].row_dimensions[home.row + at].hidden for at in range(used)), key


@pytest.mark.slow
def test_rows_in_use_are_never_hidden_silently(tmp_path):
    """An eleventh storey, and Y, are typed into a workbook of ten storeys in X."""
    template = template_named(VISCOUS)
    typed = load_book(written(tmp_path / "ten.xlsx", tower(10)))
    for key, value in (("storey_height", 3), ("storey_mass", 200), ("mode_x", 1.1)):
        home = homes(template)[key]
        typed[home.sheet].cell(home.row + 10, home.column, value)
    for key, values in (("mode_y", range(1, 12)), ("period_y", [1.1])):
        home = homes(template)[key]
        for row, value in enumerate(values, home.row):
            typed[home.sheet].cell(row, home.column, value)
    typed.save(tmp_path / "typed.xlsx")
    paths = [tmp_path / "ten.xlsx", tmp_path / "typed.xlsx", written(tmp_path / "eleven.xlsx", tower(11))]
    folds = [homes(template)[key] for key in ("chosen_coefficient_x", "chosen_support_x")] + [
        home
        for key, home in homes(template).items()
        if key.startswith(FOLD) and home.sheet == "Steps X" and len(home.values) == 40
    ]
    noted, of_y = [], []
    for path in convert(paths, tmp_path / "saved"):
        book = openpyxl.load_workbook(path, data_only=True)
        noted.append({"are hidden" in (book[home.sheet].cell(home.row + 40, 1).value or "") for home in folds})
        of_y.append({"in use, but hidden" in book[tab]["C1"].value for tab in Y_TABS})
    assert noted == of_y == [{False}, {True}, {False}]


@pytest.mark.slow
def test_numbers_typed_in_view_are_not_said_to_be_hidden(tmp_path):
    """LibreOffice's wildcards match numbers, which once counted them twice."""
    (pdf,) = convert([written(tmp_path / "book.xlsx", {"chosen_coefficient_x": [300] * 3})], tmp_path / "saved", "pdf")
    pages = page_lines(pdf)
    assert not [line for page in pages for line in page if "in use are hidden" in line]
    assert any(page[0].startswith("Members X") and "Columns and beams" in page for page in pages)


@pytest.mark.slow
def test_a_tall_building_prints_no_blank_page_and_no_table_without_its_header(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(design_book(building(40)))
    (pdf,) = convert([tmp_path / "book.xlsx"], tmp_path / "saved", "pdf")
    assert [page for page in page_lines(pdf) if len(page) < 5 or re.match(r"([XY] )?\d", page[0])] == []


def test_of_ratios_that_print_alike_the_first_governs_as_in_the_report():
    name, values = "hysteretic-braces", {"force_step": 0.001}
    design = design_of(name, values)
    first = Verdict.of(design, None).governing(design.template)[0]
    assert by_formualizer(name, cells_for(name, values))["work_summary_governing"].startswith(first.label)


def looks(tmp_path, values, keys):
    """The background that LibreOffice gives each row of these inputs, once conditional formats are applied."""
    (page,) = convert([written(tmp_path / "book.xlsx", values)], tmp_path / "saved", "html")
    tables = re.findall(r"(?s)<em>([^<]*)</em></h1>.*?<table(.*?)</table>", page.read_text(encoding="utf-8"))
    rows = {title: table.split("<tr")[1:] for title, table in tables}

    def colour(home, at):
        column = 1
        for cell in re.findall(r"<td([^>]*)>", rows[home.sheet][home.row - 1 + at]):
            if column == home.column:
                return {"FFFBE6": "yellow", "F2F2F2": "grey", "F4A6A0": "red"}[re.search(r'bgcolor="#(\w+)', cell)[1]]
            column += int(span[1]) if (span := re.search(r"colspan=(\d+)", cell)) else 1
        return None

    found = {key: homes(template_named(VISCOUS))[key] for key in keys}
    return {key: [colour(home, at) for at in range(min(len(home.values), 3))] for key, home in found.items()}


@pytest.mark.slow
def test_bad_input_is_red_and_unused_input_is_grey(tmp_path):
    values = tower(3) | {"storey_mass": [200, -1, 200], "bay_x": "wide", "record_count": 1, "second_state": "none"}
    values |= {"spectrum_code": "EC8 type 1", "ground": "B", "ag": 0.2, "s_d1": -1}
    expected = {
        "storey_mass": ["yellow", "red", "yellow"],
        "bay_x": ["red"],
        "record_count": ["red"],  # which only a study reads
        "s_d1": ["red"],  # unused, but it stops the calculation
        "bay_y": ["grey"],
        "mode_y": ["yellow"] * 3,
        "ag": ["yellow"],
        "s_ds": ["grey"],
        "second_ag": ["grey"],
        "hinge_type": ["grey"],
        "model_factor": ["yellow"],
    }
    assert looks(tmp_path, values, expected) == expected


@pytest.mark.slow
def test_members_grey_the_storey_model_s_factor(tmp_path):
    expected = {"model_factor": ["grey"], "hinge_type": ["yellow"]}
    assert looks(tmp_path, tower(3) | {"member_yield_moment_x": [100]}, expected) == expected


@every_template
@pytest.mark.parametrize("paper", PAPERS)
def test_the_page_setup_keeps_type_of_8_points(name, paper):
    """From the widths in the file, at 7 pixels to a character."""
    for sheet in visible(name):
        across, down = PAPERS[paper][:: -1 if sheet.page_setup.orientation == "landscape" else 1]
        _, _, columns, rows = openpyxl.utils.range_boundaries(sheet.print_area.split("!")[1].replace("$", ""))
        widths = [each.width for each in sheet.column_dimensions.values() for _ in range(each.min, each.max + 1)]
        margins = sheet.page_margins
        scale = (across - 72 * (margins.left + margins.right)) / (sum(widths[:columns]) * 7 * 72 / 96)
        if sheet.page_setup.fitToHeight != 0:
            height = sum(sheet.row_dimensions[row].height or 15 for row in range(1, rows + 1))
            scale = min(scale, (down - 72 * (margins.top + margins.bottom)) / height)
        cells = [cell for row in sheet.iter_rows(max_row=rows) for cell in row if cell.value is not None]
        assert scale * min(cell.font.size for cell in cells) >= 8, sheet.title
        assert not any(cell.alignment.shrink_to_fit for cell in cells), sheet.title


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_libreoffice_prints_in_type_of_8_points(paper, tmp_path):
    book = load_book(written(tmp_path / "book.xlsx", tower(40)))
    for sheet in book:
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4 if paper == "A4" else sheet.PAPERSIZE_LETTER
    book.save(tmp_path / "paper.xlsx")
    (pdf,) = convert([tmp_path / "paper.xlsx"], tmp_path / "saved", "pdf")
    assert min(type_sizes(pdf)) >= 8


def test_the_summary_follows_stored_time_history(tmp_path):
    dampcalc("verify", new_book(tmp_path, VISCOUS, record_count=3), "--adopt", tmp_path / "new.xlsx", "--json")
    stored, template = open_source(tmp_path / "new.xlsx").design(), template_named(VISCOUS)
    cells = template.cells(stored.inputs.values)

    def shown(cells):
        book = openpyxl.load_workbook(io.BytesIO(written_book(template, cells)), read_only=True, data_only=True)
        return Recalculated(VISCOUS, {title: list(book[title].values) for title in ("Summary", "Checks", "Chart data")})

    current = shown(cells)
    assert "by time-history on a storey model" in current["work_summary_basis"]
    assert current["work_summary_governing"] == stored.inputs.values["stored_governing"]
    assert "Time-history tab governs" in current["work_checks_basis"]
    drawn = [x for x, _ in series(VISCOUS, current, 1)[0][:3]]
    assert drawn == pytest.approx([100 * each for each in stored.inputs.values["stored_drift_x"][:3]])
    changed = shown(cells | template.cells({"intensity": 0.9}))
    assert "out of date" in changed["work_summary_basis"] and "has changed" in changed["work_summary_next"]
    assert "governs" not in changed["work_checks_basis"]
