"""Answers computed from typed facts. Each expected value is read off the sample's own lines."""

import subprocess
import sys

import pytest

from tests.replies import assert_query_agrees, assert_verbatim, cited

# A question, its value and unit, and the year and line of the row that decides it.
SPEEDS = [
    ("How fast may an eastward freight run at MP 115 in 1957?", 45, "mph", (1957, 195)),
    ("westbound freight speed mp 115", 40, "mph", (1957, 197)),
    ("How fast may an eastward light engine run at milepost 170?", 25, "mph", (1957, 245)),
    ("How fast may a freight train run over Bridge 131.40 in 1946?", 15, "mph", (1946, 88)),
    ("speed through the siding at Mirage in 1957", 20, "mph", (1957, 183)),
    ("speed limit on a wye 1957", 10, "mph", (1957, 184)),
    ("passenger speed on the Borax Branch in 1946", 30, "mph", (1946, 89)),
    ("freight speed between Mirage and Saltgrass in 1946", 35, "mph", (1946, 79)),
    ("How fast may a Mikado run with a passenger train in 1946?", 45, "mph", (1946, 71)),
    ("Which engine class was fastest in 1957?", 79, "mph", (1957, 85)),
    ("top speed for a P-2 running forward with no train", 45, "mph", (1957, 86)),
    ("speed with a pile driver", 25, "mph", (1946, 75)),
    ("May an eastward freight run 45 mph at MP 115 in 1957?", True, None, (1957, 195)),
    ("May a westward freight run 45 mph at MP 115 in 1957?", False, None, (1957, 197)),
    ("What is the highest passenger speed on the Juniper Subdivision in 1957?", 45, "mph", (1957, 244)),
    ("What is the lowest freight speed on the Alkali Subdivision in 1957?", 20, "mph", (1957, 193)),
]
RATINGS = [
    ("What may a Mikado haul from Saltgrass to Alkali in 1946?", 3300, "ton", (1946, 233)),
    ("What may a 2-8-0 haul from Juniper to Pinyon Summit in 1946?", 700, "ton", (1946, 231)),
    ("DF-2 rating Alkali to Saltgrass", 12000, "Ms", (1957, 209)),
    ("What may engine 2210 haul from Alkali to Pinyon Summit?", 1200, "ton", (1946, 233)),
    ("Can engine 2210 haul 3500 tons from Alkali to Saltgrass in 1946?", False, None, (1946, 233)),
    ("Can engine 2210 haul 3000 tons from Alkali to Saltgrass in 1957?", True, None, (1957, 212)),
    ("Can engine 2210 haul 3001 tons from Alkali to Saltgrass in 1957?", False, None, (1957, 212)),
    ("Which engine has the highest rating from Alkali to Saltgrass in 1946?", 5000, "ton", (1946, 235)),
    ("May engine 805 run from Borax Jct. to Borax in 1957?", False, None, (1957, 211)),
]
TRACKS = [
    ("May engine 2210 use the stock track at Mirage in 1946?", False, None, (1946, 175)),
    ("May engine 2210 use the ice house spur at Mirage in 1946?", False, None, (1946, 176)),
    ("May engine 2202 use the ice house spur at Mirage in 1946?", True, None, (1946, 176)),
    ("May engine 405 use the stock track at Mirage in 1957?", True, None, (1957, 159)),
    ("May a DF-1 use the mine spur at Tincal in 1957?", False, None, (1957, 160)),
    ("Is a P-2 barred from the stock track at Mirage in 1957?", True, None, (1957, 159)),
]
OTHER_FIGURES = [
    ("What is the load limit between Alkali and Saltgrass in 1957?", 251000, "lb", (1957, 164)),
    ("load limit Borax Jct. to Borax 1946", 169000, "lb", (1946, 158)),
    ("Can a 220,000 lb car go from Borax Jct. to Borax in 1957?", False, None, (1957, 165)),
    ("Is MP 124 within yard limits in 1957?", True, None, (1957, 109)),
    ("Is MP 130 within yard limits in 1957?", False, None, (1957, 109)),
    ("At what milepost is the east yard limit at Dry Wells in 1957?", 125.4, "mi", (1957, 109)),
    ("What is the standard brake pipe pressure for freight trains in 1946?", 70, "psi", (1946, 109)),
    ("At what milepost is the railroad crossing at Mirage?", 112.6, "mi", (1946, 130)),
    ("Are retainers required on an eastward freight from Pinyon Summit to Juniper in 1946?", True, None, (1946, 221)),
    ("How many hot box detectors are on the Alkali Subdivision?", 2, None, (1957, 145)),
    # The switch at Mirage is listed twice, once for the signals that guard it.
    ("How many spring switches are there in 1957?", 2, None, (1957, 131)),
]
TYPOS = [
    ("frieght speed at Dry Wels 1946", 20, "mph", (1946, 80)),
    ("tonage for engine 2210 alkali to saltgras 1946", 3000, "ton", (1946, 233)),
    ("pasenger speed borax brnach 1946", 30, "mph", (1946, 89)),
]


@pytest.mark.parametrize(("question", "value", "unit", "row"), [*SPEEDS, *RATINGS, *TRACKS, *OTHER_FIGURES, *TYPOS])
def test_value_row_and_query(sample_library, question, value, unit, row):
    reply = sample_library.ask(question)
    assert (reply.status, reply.answer.value, reply.answer.unit) == ("answered", value, unit)
    assert isinstance(reply.answer.value, bool) == isinstance(value, bool)
    assert cited(reply)[0] == row
    assert_verbatim(reply)
    assert_query_agrees(sample_library, reply)


@pytest.mark.parametrize(
    ("question", "value", "lines"),
    [
        ("How fast may an eastward passenger train with engine 2210 run at MP 105 in 1957?", 50, [88, 194]),
        ("How fast may a DP-1 run eastward with a passenger train at MP 105?", 70, [194, 85]),
        ("How fast may engine 2210 run backward at MP 105 eastward in 1957?", 25, [88, 194]),
        ("How fast may an eastward freight handling a pile driver run at MP 105 in 1957?", 25, [97, 194]),
        ("How fast may engine 405 run with a passenger train between Mirage and Saltgrass in 1946?", 35, [72, 79]),
    ],
)
def test_the_lowest_limit_governs_and_each_is_cited(sample_library, question, value, lines):
    reply = sample_library.ask(question)
    assert reply.answer.value == value
    assert [line for _, line in cited(reply)][: len(lines)] == lines
    assert len({year for year, _ in cited(reply)}) == 1
    assert_query_agrees(sample_library, reply)


def test_lower_limits_named_are_those_that_could_apply(sample_library):
    text = sample_library.ask("How fast may engine 2210 run eastward with a freight at MP 105 in 1957?").answer.text
    assert "25 mph: Mk-3, Mk-4, running backward" in text
    assert "25 mph: Trains handling pile drivers" in text
    assert "not listed" not in text
    assert "never above" not in text


@pytest.mark.parametrize(
    ("question", "named", "not_named"),
    [
        ("List the close clearances on the Borax Branch in 1946", ["Tunnel No. 1", "Mail cranes"], ["Water column"]),
        ("Which tracks are barred to Mk-3 engines in 1957?", ["Stock track", "Trestle", "Mine spur"], []),
        ("Which tracks are barred to C-5 engines in 1957?", ["Trestle"], ["Stock track", "Mine spur"]),
        ("Where are the yard limits at Dry Wells in 1957?", ["123.10", "125.40"], ["148.60"]),
        ("What class is engine 6015?", ["DF-2"], ["DF-1"]),
        ("What may engine 805 haul from Borax Jct. to Borax in 1957?", ["not permitted"], []),
        ("May engine 405 use the stock track at Mirage in 1946?", ["Unknown"], ["Yes", "No."]),
        ("Rule 10R", ["3000 feet", "green board"], ["fusee"]),
        ("item 1(b)", ["two helpers"], ["wooden underframe"]),
    ],
)
def test_answers_in_words(sample_library, question, named, not_named):
    reply = sample_library.ask(question)
    assert (reply.status, reply.answer.value) == ("answered", None)
    assert [words for words in [*named, *not_named] if words in reply.answer.text] == named
    assert_verbatim(reply)
    assert_query_agrees(sample_library, reply)


@pytest.mark.parametrize(
    ("question", "cases"),
    [
        ("freight speed at MP 115", ["45 mph", "eastward", "40 mph", "westward"]),
        ("eastward speed at MP 115 in 1957", ["65 mph", "passenger", "45 mph", "freight"]),
        ("What may engine 2210 haul from Alkali to Saltgrass?", ["3000 tons", "1946", "6000 Ms", "1957"]),
        ("What is the load limit between Alkali and Saltgrass?", ["210,000 lb", "251,000 lb"]),
        ("What is the standard brake pipe pressure for freight trains?", ["70 psi", "80 psi"]),
        ("How fast may a freight train run over Bridge 131.40?", ["15 mph", "1946", "25 mph", "1957"]),
        ("May engine 405 use the mine spur at Tincal?", ["C 57: barred", "1946", "C-5: not barred", "1957"]),
        ("What class is engine 2210?", ["MK 63", "Mk-3"]),
    ],
)
def test_ambiguous_gives_each_case_and_no_value(sample_library, question, cases):
    reply = sample_library.ask(question)
    assert (reply.status, reply.answer.value) == ("ambiguous", None)
    assert [case for case in cases if case in reply.answer.text] == cases
    assert len(reply.citations) > 1 or "eastward speed" in question
    assert_verbatim(reply)
    assert_query_agrees(sample_library, reply)


def test_no_restriction_listed_is_not_a_yes(sample_library):
    answer = sample_library.ask("May engine 2210 use the house track at Juniper in 1957?").answer
    assert answer.value is None
    assert answer.text.startswith("No restriction is listed")


def test_only_a_suspect_figure_carries_a_warning(sample_library):
    suspect = sample_library.ask("What may a Mk-4 haul from Borax to Borax Jct.?")
    assert suspect.answer.value == 8700
    assert "Line 213 may be misread" in suspect.warnings[0]
    assert suspect.warnings[0] in suspect.answer.text
    assert sample_library.ask("What may a Mk-4 haul from Borax Jct. to Borax?").warnings == ()


@pytest.mark.parametrize(
    ("day", "pounds"), [("1946-06-02", 210000), ("1957-04-27", 210000), ("April 28, 1957", 251000)]
)
def test_as_of_uses_the_edition_in_force(sample_library, day, pounds):
    assert sample_library.ask("load limit between Alkali and Saltgrass", as_of=day).answer.value == pounds


def test_a_graph_answer_loads_no_model(sample_library):
    code = (
        "import sys; from railkg import Library; library = Library(sys.argv[1])\n"
        "assert all(library.ask(question).answer for question in sys.argv[2:])\n"
        "print(sorted({'torch', 'onnxruntime', 'sentence_transformers', 'tokenizers'} & set(sys.modules)))"
    )
    questions = [case[0] for case in (*SPEEDS, *RATINGS, *TRACKS, *OTHER_FIGURES, *TYPOS)] + ["Rule 17"]
    run = subprocess.run([sys.executable, "-c", code, sample_library.path, *questions], capture_output=True, text=True)
    assert run.stdout == "[]\n", run.stderr


@pytest.mark.parametrize(
    "question",
    [
        "May engine 715 use the new industry track at East Spokane?",
        "Which signal number is a close clearance at Spring Valley?",
    ],
)
def test_queries_agree_on_a_graph_of_real_size(real_library, question):
    reply = real_library.ask(question)
    assert reply.answer.value is not None
    assert_query_agrees(real_library, reply)


def test_a_rating_is_not_passed_off_as_that_of_several_units(sample_library):
    answer = sample_library.ask("What may two DF-1 units haul from Alkali to Saltgrass?").answer
    assert answer.value == 10000
    assert "not multiplied" in answer.text


@pytest.mark.parametrize(
    ("question", "first_line", "figures"),
    [
        ("How fast may a freight run from Alkali to Saltgrass in 1957?", 193, [20, 50, 45, 25, 45, 25, 50]),
        ("freight speed from Dry Wells to Mirage in 1957", 196, [25, 40]),
    ],
)
def test_a_stretch_of_several_limits_gives_each(sample_library, question, first_line, figures):
    reply = sample_library.ask(question)
    assert (reply.status, reply.citations[0].line_start) == ("ambiguous", first_line)
    assert [int(line.split()[1]) for line in reply.answer.text.splitlines()[1:]] == figures
