"""The add-in's DC_ functions, called through the VBA wrappers in LibreOffice, against each template's own cells."""

import pytest

from dampcalc.books.fill import homes
from dampcalc.files import built_file
from dampcalc.models.findings import PASS_MARGIN
from dampcalc.templates import TEMPLATES, template_named
from tests.support.excel_libreoffice import recalculate_with_addin
from tests.support.loading import load_book
from tests.support.recalculate import design_of
from tests.templates.function_pairs import PAIRS, SHARED
from workbooks.formulas import Context, Names, Place


def names_of(name):
    return Names(
        {
            key: Place(home.sheet, home.row - 1, home.column - 1, len(home.values) * (len(home.values) > 1))
            for key, home in homes(template_named(name)).items()
        }
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_the_functions_equal_the_cells(name, tmp_path):
    book, names = load_book(built_file(f"{name}.xlsx")), names_of(name)
    sheet = book.create_sheet("Pairs")
    pairs = [(pair, direction) for direction in design_of(name, {}).cases for pair in (*SHARED, *PAIRS[name])]
    for pair, direction in pairs:
        sheet.append([f"={names.resolve(formula, Context(direction))}" for formula in pair])
    book.save(tmp_path / "pairs.xlsx")
    rows = recalculate_with_addin(tmp_path / "pairs.xlsx", tmp_path, read_only=True)["Pairs"].values
    compared = [(pair, *row) for pair, row in zip(pairs, rows, strict=True) if row[0] not in ("", None)]
    assert len(compared) > len(pairs) / 2  # a pair that does not apply to the example is blank
    for pair, cells, function in compared:
        assert function == pytest.approx(cells, rel=PASS_MARGIN), pair
