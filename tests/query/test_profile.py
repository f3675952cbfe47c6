import csv
import io

import pytest

from kg.shelf import Shelf
from query.desk import Desk
from query.profile import profile_csv, speed_profile

BOOK = """COASTAL & INLAND RAILROAD
Heron Division
Special Instructions No. 2
Effective May 1, 1950

SPECIAL INSTRUCTIONS—HERON SUBDIVISION

RULE 93. Yard limits are established at Heron, Egret, Plover and Tern.

SPEED RESTRICTIONS FOR TRAINS: Maximum speed in miles per hour.

| TERRITORY | PASSENGER TRAINS | FREIGHT AND MIXED |
|---|---|---|
| EASTWARD, HERON TO EGRET: | | |
| 10.00 to 14.50 (Plover) | 60 | 40 |
| 14.50 to 15.00 (curve) | 35 | 30 |
| 15.00 to 30.00 | 60 | 40 |
| 30.00 to DL 212.40 (thru turnout) | 25 | 20 |
| EASTWARD, HERON TO TERN: | | |
| 10.00 to 12.00 | 20 | 15 |
| 12.00 to 18.00 | 30 | 25 |
| 18.00 to 24.00 (Tern) | 25 | 20 |
| 91.00 to 24.00 | 15 | 10 |

RULE 95. Freight trains must not exceed 10 MPH between MP 16.00 and MP 17.00.
"""


@pytest.fixture(scope="module")
def heron(tmp_path_factory):
    folder = tmp_path_factory.mktemp("profile")
    (folder / "heron.txt").write_text(BOOK, encoding="utf-8")
    shelf = Shelf(folder / "library")
    shelf.add([folder / "heron.txt"])
    desk = Desk(shelf.snapshot())
    line = next(iri for iri, place in desk.names.books[0].places.items() if place["kind"] == "subdivision")
    return desk, line, speed_profile(desk, line)


def test_routes_over_the_same_mileposts_are_kept_apart(heron):
    main, branch = heron[2][:2]
    assert (main.name, branch.name) == ("EASTWARD, HERON TO EGRET", "EASTWARD, HERON TO TERN")
    assert main.trains == ["Passenger", "Freight and mixed"]
    speeds = [[(each.low, each.high, each.mph) for each in route.only("Passenger").drawn] for route in (main, branch)]
    assert speeds == [[(10, 14.5, 60), (14.5, 15, 35), (15, 30, 60)], [(10, 12, 20), (12, 18, 30), (18, 24, 25)]]


def test_a_station_stands_only_on_the_route_that_names_it(heron):
    stations = [[(each.name, each.milepost) for each in route.stations] for route in heron[2][:2]]
    assert stations == [[("Plover", 14.5)], [("Tern", 24)]]


@pytest.mark.parametrize(
    ("route", "mileposts", "reason"),
    [(0, (30, 212.4), "another numbering"), (1, (91, 24), "run against"), (2, (16, 17), "several routes")],
)
def test_what_cannot_be_placed_is_left_out_with_its_reason(heron, route, mileposts, reason):
    left_out = [limit for limit in heron[2][route].limits if limit.left_out]
    assert {limit.fact.mileposts for limit in left_out} == {mileposts}
    assert reason in left_out[0].left_out


def test_the_csv_has_every_limit_and_its_line(heron):
    rows = list(csv.DictReader(io.StringIO(profile_csv(*heron))))
    assert len(rows) == 17
    curve = next(row for row in rows if row["remarks"] == "curve" and row["trains"] == "Passenger")
    assert (curve["from_milepost"], curve["to_milepost"], curve["mph"], curve["drawn"]) == ("14.5", "15.0", "35", "yes")
    assert "(curve)" in BOOK.splitlines()[int(curve["line_start"]) - 1]


def test_a_name_is_no_formula_in_the_csv(heron):
    desk, line, routes = heron
    assert ",'=1+1," in profile_csv(desk, line, [routes[0]._replace(name="=1+1")])
