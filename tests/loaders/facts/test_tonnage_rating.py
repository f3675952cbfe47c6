import pytest

RATINGS = (
    "RATING OF ENGINES—In Units of 1000 Lbs. (Ms)\n\n"
    "| CLASS | ENGINE NUMBERS | Alkali to Dry Wells Borax to Cinder | Dry Wells and Borax |\n|---|---|---|---|\n"
    "| K-1, 2 | 10 to 19, 24 | ①900 | 700 |\n| K-3 | 30 and 31 | 950 | |\n\n"
    "①Applies only to K-2 class.\n\nEngines are not permitted where no rating is shown."
)


def test_one_rating_for_each_stretch_of_a_header(facts):
    rated = [fact for fact in facts(RATINGS, "tonnage_rating") if fact.value]
    assert [(f.value, f.unit, f.places, f.one_way, f.engines) for f in rated[:3]] == [
        (900, "Ms", ("Alkali", "Dry Wells"), True, ("K-2",)),
        (900, "Ms", ("Borax", "Cinder"), True, ("K-2",)),
        (700, "Ms", ("Dry Wells", "Borax"), False, ("K-1", "K-2")),
    ]


def test_a_blank_is_not_permitted_only_when_a_note_says_so(facts):
    blank = facts(RATINGS, "tonnage_rating")[-1]
    assert (blank.engines, blank.value, dict(blank.details)["permitted"]) == (("K-3",), None, False)
    assert all(fact.value for fact in facts(RATINGS.rpartition("\n\n")[0], "tonnage_rating"))


def test_stretches_as_rows_and_classes_as_columns(facts):
    found = facts(
        "TONNAGE RATINGS IN TONS\n\nTerritory\tK-1\tK-2\nAlkali to Borax\t900\t1200\nBorax to Alkali\t800\t1100",
        "tonnage_rating",
    )
    assert [(f.value, f.places, f.engines) for f in found[1::2]] == [
        (1200, ("Alkali", "Borax"), ("K-2",)),
        (1100, ("Borax", "Alkali"), ("K-2",)),
    ]


def test_a_packed_label_is_unpacked(facts):
    (found,) = facts(
        "RATING OF ENGINES IN TONS\n\nType\tNumbers\tAlkali to Borax\nBK 69 $\\frac{27}{32}$ 250\t70 to 79\t2500\n\n"
        'EXPLANATION\n\n"BK"—Berkshire',
        "engine_class",
    )
    assert (found.engines, found.engine_numbers) == (("BK 69",), ((70, 79),))
    assert dict(found.details) == {
        "type_name": "Berkshire",
        "drivers_inches": 69,
        "cylinders": "27 x 32",
        "weight_on_drivers_pounds": 250_000,
    }


@pytest.mark.parametrize("listing", ["Alkali-Borax Jct. .....210,000 pounds", "Alkali-Borax Jct. 210,000 pounds"])
def test_load_limits(facts, listing):
    (limit,) = facts(f"5. Load limit (car and contents):\n\n{listing}", "load_limit")
    assert (limit.value, limit.unit, limit.places) == (210_000, "lb", ("Alkali", "Borax Jct."))


def test_car_series(facts):
    (series,) = facts("RULE 5. These cars have special brakes:\n\nBR 7100-7199\tGondolas", "car_series")
    assert (series.engine_numbers, series.equipment, series.details) == (
        ((7100, 7199),),
        "Gondolas",
        (("owner", "BR"),),
    )
