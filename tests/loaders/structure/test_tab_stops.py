import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.structure.tab_stops import restore_tabs
from loaders.tables import read_tables

SPEEDS = [
    "Location\tPsgr.\tFrt.\tRemarks",
    "Alkali yard limits\t40\t30\t",
    "Mirage.\t25\t20\tOver the streets",
    "Between Borax and Cinder\t100\t\t",
    "**Dry Wells**\t15\t10\tOn the wye",
]


@pytest.mark.parametrize("stop", [4, 8])
def test_expanded_tabs_come_back(stop):
    assert restore_tabs([line.expandtabs(stop) for line in SPEEDS]) == [(line, False) for line in SPEEDS]


def test_columns_lined_up_at_stops_are_left_alone():
    lines = ["Location\t\tPsgr.\tFrt.", "Alkali yard limits\t40\t30", "Borax\t\t\t35\t25", "Niter\t\t\t35\t25"]
    spaced = [line.expandtabs(8) for line in lines]
    assert [line.text for line in restore_tabs(spaced)] == spaced


def test_a_row_that_could_part_in_two_places_is_doubted(outline_of):
    text = "Location\tTrack\tMPH\nAlkali\tWye\t10\nBorax\tPit\t10\nDry Wells\tLead\t10\nCinders Pumping Co\t10"
    (table,) = read_tables(outline_of(text.expandtabs(8)))
    assert [row.span.first for row in table.rows if row.suspect] == [5]


@given(st.lists(st.text("aB1. \t", max_size=40), max_size=8), st.sampled_from([4, 8]))
def test_only_spaces_change(lines, stop):
    spaced = [line.expandtabs(stop) for line in lines]
    assert [line.text.split() for line in restore_tabs(spaced)] == [line.split() for line in spaced]
