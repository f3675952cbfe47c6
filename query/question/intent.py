"""What a question wants: its form, its quantity, and the train that it is about."""

import re

from kg.language import knowledge, number
from query.question.form import read_form
from query.question.slots import Quantity, Question
from query.question.words import Found, Phrases, Wording, cues, key, word_list

_GIVEN = ("milepost", "quantity", "aside")
_VAGUE = (["mile"], ["post"])
_ASKING_HOW_MANY = frozenset({"many", "max", "maximum", "most"})
_MOST_UNITS = 9
_WHERE_IS_ONE = re.compile(r"\bwhere(?:'?s| is| was) (?:the )?(?:tunnel|signal|bridge) (?:no\.? |number |#)?\d", re.I)
_WHERE_IS = re.compile(r"\bwhere(?:'?s| is| was)\b", re.I)
_AT_A_MILEPOST = ("detector", "derail", "railroad_crossing", "close_clearance", "speed_board")
_FIXTURES = ("board", "boards", "sign", "signs", "recorder", "recorders")  # "speed board" asks for no speed


def read_quantities(question: Question) -> None:
    """Figures with a unit, such as "250,000 lbs" or "three units"."""
    wording = question.wording
    for found in cues("units").find(wording.free()):
        # One word may describe the cars: "60 ore cars".
        index = (
            found.start
            - 1
            - (
                found.meaning == ["car"]
                and wording.at(found.start) == "cars"
                and number(wording.at(found.start - 1)) is None
            )
        )
        value = number(wording.at(index)) if index not in wording.roles else None
        if value is None or "," in wording.gap_before(found.start):
            continue
        # In "two K-4 units", the 4 belongs to the class.
        if found.meaning[0] == "unit" and wording.at(index - 1).isalpha() and wording.gap_before(index) in ("", "-"):
            continue
        quantity = Quantity(value, found.meaning[0])
        if (
            quantity.unit == "in"
            and wording.roles.get(index - 1) == "quantity"
            and question.quantities[-1].unit == "ft"
        ):
            quantity = Quantity(question.quantities.pop().value + value / 12, "ft")
        before = " ".join(wording.plain[max(0, index - 2) : index])
        step = before.endswith(("over", "more than", "above")) - before.endswith(("under", "less than", "fewer than"))
        question.quantities.append(quantity._replace(value=quantity.value + step * (quantity.unit == "car")))
        wording.claim(index, found.end, "quantity")


def read_unit_count(question: Question) -> None:
    """A count just before the engine, as in "two K-4s" or "a pair of K-4s"."""
    wording = question.wording
    start = min((index for index, role in wording.roles.items() if role == "engine"), default=0)
    pair = wording.plain[max(0, start - 2) : start] == ["pair", "of"]
    count = (
        2
        if pair
        else 1
        if wording.at(start - 1) in ("single", "lone")
        else number(wording.at(start - 1))
        if start - 1 not in wording.roles
        else None
    )
    if count and count < _MOST_UNITS:
        question.quantities.append(Quantity(count, "unit"))
        wording.claim(start - 1 - pair, start, "engine")


def read_movement(question: Question) -> None:
    wording = question.wording
    streamliners = Phrases(
        (key(name), "streamliner") for book in question.books for name in book.digest["streamliners"]
    )
    named = _affirmed(wording, streamliners, "train")
    if named:
        question.books = [book for book in question.books if book.digest["streamliners"]]
    trains = named + _affirmed(wording, cues("trains"), "train")
    question.train = trains[0] if trains else None
    directions = set(_affirmed(wording, cues("directions"), "direction"))
    question.direction = directions.pop() if len(directions) == 1 else None
    question.running = next(iter(_affirmed(wording, cues("running"), "running")), None)
    for index, word in enumerate(wording.free()):
        if word == "column" and 0 < len(wording.at(index + 1)) <= 2:
            question.column = wording.at(index + 1).upper()
            wording.claim(index, index + 2, "column")


def _affirmed(wording: Wording, phrases: Phrases[str], role: str) -> list[str]:
    """The meanings of the phrases that stand in the question, but for any just after a "not"."""
    negations = wording.said("negations")
    meanings = []
    for found in phrases.find(wording.free()):
        if role == "running" and wording.at(found.start - 1) == "cab":
            continue
        if role == "train" and wording.at(found.end) in ("house", "station", "depot", "car", "cars", "yard", "engine"):
            continue
        denials = [each for each in negations if 0 <= found.start - each.end <= 1]
        if denials and "," not in wording.gap_before(found.start) and wording.at(found.start - 1) != "with":
            wording.claim(denials[0].start, found.end, "aside")
        else:
            wording.claim(found.start, found.end, role)
            meanings.append(found.meaning[0])
    return meanings


def read_intent(question: Question) -> None:
    wording = question.wording
    question.form = read_form(wording)
    question.forbidding = bool(wording.said("forbidding"))
    question.kind = next((found.meaning[0] for found in wording.said("kinds")), None)
    question.extreme = next((found.meaning[0] for found in wording.said("extremes")), None)
    for found in cues("asides").find(wording.free()):
        wording.claim(found.start, found.end, "aside")
    asked = [
        found
        for found in wording.said("wants")
        if wording.roles.get(found.end - 1) not in _GIVEN and wording.at(found.end) not in _FIXTURES
    ]
    # "Milepost" with no figure after it is being asked for.
    bare = [
        each for each in cues("milepost").find(wording.free()) if wording.plain[each.start : each.end] not in _VAGUE
    ]
    _read_measure(question)
    question.wants = "milepost" if bare else _wanted(wording, asked) or _implied(question)
    for found in (*bare, *(each for each in asked if question.wants in each.meaning)):
        if found.start not in wording.roles:
            wording.claim(found.start, found.end, "cue")
    several = len(set(question.years)) > 1 or len(set(question.divisions)) > 1 or bool(wording.said("over_time"))
    question.compares = bool(wording.said("comparing")) and (several or _asks_how_it_changed(question))


def _implied(question: Question) -> str | None:
    """What is wanted when no word says so."""
    wording = question.wording
    if _WHERE_IS_ONE.search(wording.text) or (question.kind in _AT_A_MILEPOST and _WHERE_IS.search(wording.text)):
        return "milepost"
    if question.engine and question.units == ("ft",) and not question.stations:
        return "length"
    if question.form == "yes_no":
        return "speed" if any(each.unit == "mph" for each in question.quantities) else None
    asks_another = question.kind or question.counted or question.units or question.form != "open"
    return "speed" if wording.said("bare_limit") and not asks_another else None


def _wanted(wording: Wording, said: list[Found[list[str]]]) -> str | None:
    """The first quantity after the last question word: "to run at that speed, how many tons" asks for tons."""
    asking = [index for index, word in enumerate(wording.plain) if word in word_list("question_words")]
    after = [found for found in said if asking and found.start >= asking[-1]] or said
    meanings = [found.meaning[0] for found in after]
    return "load" if "load" in meanings and meanings[0] == "tonnage" else next(iter(meanings), None)


def _asks_how_it_changed(question: Question) -> bool:
    words = question.wording.plain
    return words[:1] == ["compare"] or (words[:2] in (["how", "did"], ["how", "has"]) and words[-1].startswith("chang"))


def _read_measure(question: Question) -> None:
    wording = question.wording
    for index in range(len(wording.words) - 2):
        if wording.plain[index : index + 2] in (["how", "many"], ["number", "of"]):
            following = wording.plain[index + 2 : index + 5]
            ends = [at for at, word in enumerate(following) if word in word_list("filler")]
            question.counted = tuple(following[: min(ends, default=3)])
    asked = [
        found.meaning[0]
        for found in cues("units").find(wording.free())
        if wording.at(found.start) not in ("car", "unit", "second")
        if wording.at(found.start - 1) in ("in", "which", "what")
        or _ASKING_HOW_MANY.intersection(wording.plain[max(0, found.start - 2) : found.start])
    ]
    measures = Phrases((key(phrase), units) for phrase, units in knowledge("questions")["measures"].items())
    measured = list(measures.find(wording.plain))
    question.units = tuple(asked or [unit for found in measured for unit in found.meaning[0]])
    for found in (found for found in measured if wording.at(found.start) == "how"):
        wording.claim(found.start, found.end, "aside")
