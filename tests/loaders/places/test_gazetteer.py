import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.fact import Fact
from loaders.places import learn_gazetteer
from loaders.places.lines import find_lines
from loaders.records import Overrides, Source, Span
from loaders.structure import read_outline
from loaders.tables import read_tables

BOOK = """SPECIAL RULES — OCHRE SUBDIVISION

93 (R). Ochre: Engines must sound the bell at Juniper Street and at Umber Lumber Co. spur.

A member of the crew must walk ahead.

93 (S). Trains between Ochre and Sienna Jct. must approach Umber (M.P. 14.2) with care.

93 (T). Streamliner "CITY OF SALT" need not stop at Sienna Junction or at Gamboge, nor on Madder Branch.

93 (U). Helpers are cut in at Gamboge and turned at Winsor; they take water at Windsor and Winsor.

104 (R). Spring switches are located as follows:

Location\tTrack\tNormal Position
Gambogc\tStem of wye\tMain track
Sienna Jet.\tStem of wye\tMain track
"""


def learn(text):
    outline = read_outline(Source("book.txt", tuple(text.split("\n"))), Overrides())
    tables = read_tables(outline)
    return outline, tables, learn_gazetteer(outline, tables)


def by_name(gazetteer, facts=()):
    return {place.name: place for place in gazetteer.places(facts)}


def test_streets_firms_and_trains_are_not_stations():
    stations = {name for name, place in by_name(learn(BOOK)[2]).items() if place.kind == "station"}
    assert stations == {"Ochre", "Sienna Jct.", "Umber", "Gamboge", "Winsor", "Windsor"}


def test_spellings_merge():
    places = by_name(learn(BOOK)[2])
    assert places["Gamboge"].spellings == ("Gambogc",)
    assert set(places["Sienna Jct."].spellings) == {"Sienna Junction", "Sienna Jet."}


def test_a_position_has_its_line_and_source():
    assert by_name(learn(BOOK)[2])["Umber"].positions == (("Ochre Subdivision", 14.2, "7"),)


def test_a_paragraph_under_a_head_mentions_its_place():
    outline, tables, gazetteer = learn(BOOK)
    mentions = gazetteer.mentions(outline, tables)
    assert [name for key, name in mentions if key in ("3", "5")] == ["Ochre", "Ochre"]
    assert ("9", "Madder Branch") in mentions


def test_every_name_in_a_fact_becomes_a_place():
    fact = Fact("derail", "3", Span(3, 3), places=("OCHRE", "Cobalt"), line="Teal Branch")
    places = by_name(learn(BOOK)[2], [fact])
    assert places["Ochre"].spellings == ("OCHRE",)
    assert places["Cobalt"].lines == ("Teal Branch",)
    assert places["Teal Branch"].kind == "branch"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ochre to Umber Gamboge to Ochre", (("Ochre", "Umber"), ("Gamboge", "Ochre"))),
        ("EASTWARD, OCHRE TO SIENNA JCT.:", (("Ochre", "Sienna Jct."),)),
        ("between Ochre (MP 1.5) and Umber", (("Ochre", "Umber"),)),
        ("Stop at Ochre and Umber for water", ()),
        ("Ochre-Umber Branch", ()),
    ],
)
def test_stretches(text, expected):
    assert learn(BOOK)[2].stretches_in(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("On Madder, Teal and Raven Pass Branches", ["Madder Branch", "Teal Branch", "Raven Pass Branch"]),
        ("SPECIAL RULES FIRST SUBDIVISION", ["First Subdivision"]),
        ("On all branches", []),
    ],
)
def test_lines(text, expected):
    assert find_lines(text) == expected


@given(st.text(alphabet="ABab .,:-()\tto", max_size=80))
def test_whatever_is_found_is_a_known_place(text):
    gazetteer = learn(f"{BOOK}\n99 (R). {text}")[2]
    assert all(gazetteer.name_of(name) for name in gazetteer.stations_in(text))


def test_real_misspellings_merge_and_near_names_stay_apart(corpus):
    first, fifth = (learn(corpus[n].read_text(encoding="utf-8"))[2] for n in (0, 4))
    assert [first.name_of(name) for name in ("Pepuop", "Winne-mucca", "Wabushka")] == [
        "Pequop",
        "Winnemucca",
        "Wabuska",
    ]
    assert [first.name_of(name) for name in ("East Elko", "West Elko")] == ["East Elko", "West Elko"]
    assert [fifth.name_of(name) for name in ("Rock Spgs.", "Fremont", "Monolith")] == ["Rock Springs", None, None]
