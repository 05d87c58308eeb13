"""Sharing pieces out among pages."""

from datetime import datetime

import pytest

from dampcalc.report.flow import group, height_of, paginate
from dampcalc.report.styles import new_book
from dampcalc.report.tables import table
from dampcalc.report.text import hyphenated
from dampcalc.schema.fields import Field

ROOM = 882


@pytest.fixture
def book():
    with new_book("test", datetime(2025, 1, 1)) as book:
        yield book


def rows(book, count):
    return group(book, "Title", [lambda page: page.advance()] * count)


def test_short_groups_stay_whole(book):
    groups = [rows(book, 20) for _ in range(4)]
    assert paginate([piece for each in groups for piece in each], ROOM) == [
        groups[0] + groups[1],
        groups[2] + groups[3],
    ]


def test_a_table_just_over_a_page_leaves_no_stub_and_repeats_its_heading(book):
    pieces = rows(book, 60)
    first, second = paginate(pieces, ROOM)
    assert ROOM / 3 < height_of(second) <= height_of(first) <= ROOM
    assert second[0] is pieces[-1].resume and first + second[1:] == pieces


def test_a_table_wider_than_the_page_comes_in_two_parts(book):
    pieces = table(book, "Title", [Field(f"c{at}", "Heading") for at in range(13)], [[1.0] * 13])
    assert [piece.resume is None for piece in pieces] == [True, False, True, False]


def test_only_a_word_wider_than_its_column_is_hyphenated():
    assert hyphenated("Yield displacement", 1) == "Yield displace-\nment"
    assert hyphenated("Yield displacement", 2) == "Yield displacement"
