"""What a question wants: its form, its quantity, and the train that it is about."""

import re

from kg.language import knowledge, number
from query.question.slots import Form, Quantity, Question
from query.question.words import Found, Phrases, Wording, cues, key, word_list

_RULE = re.compile(
    r"(?:\b(?P<word>rules?|items?|sections?|sec\.)(?![a-z])|§)\s*(?:no\.?\s*|number\s+|#\s*)?"
    r"(?P<number>(?:[A-Z]{1,2}-?)?\d+(?:\.\d+)*(?:\s*\(\w{1,3}\)|-?[A-Z]\b|(?-i: [B-HJ-Z]\b)| [b-hj-z]\b(?=\W*$))*"
    r"|(?-i:[A-Z])\b|[b-hj-z]\b)(?!\w)",
    re.I,
)
_BARE_RULE = re.compile(r"(?<![\w.-])(?P<number>(?:[DS]-)?\d{1,4}(?:\s?\([A-Z]\)|-?[A-Z]\b))", re.I)
_ONLY_A_NUMBER = re.compile(r"\W*(?P<number>(?:[DS]-)?\d{1,4}(?:\.\d+)*(?: [A-Z])?)\W*", re.I)
_GIVEN = ("milepost", "quantity", "aside")
_VAGUE = (["mile"], ["post"])
_ASKING_HOW_MANY = frozenset({"many", "max", "maximum", "most"})
_MOST_UNITS = 9
_WHERE_IS_ONE = re.compile(r"\bwhere(?:'?s| is| was) (?:the )?(?:tunnel|signal|bridge) (?:no\.? |number |#)?\d", re.I)
_WHERE_IS = re.compile(r"\bwhere(?:'?s| is| was)\b", re.I)
_AT_A_MILEPOST = ("detector", "derail", "railroad_crossing")
_LIST_VERBS = frozenset({"list", "name", "enumerate"})
_ASKS_WITHIN = 5  # words after "which" or "what" in which a plural shows that several things are wanted


def read_rule(question: Question) -> None:
    wording = question.wording
    claimed = {word.start for index, word in enumerate(wording.words) if index in wording.roles}
    short = sum(1 for word in wording.free() if word and word not in word_list("filler")) <= 3
    match = _RULE.search(wording.text) or _ONLY_A_NUMBER.fullmatch(wording.text)
    match = match or (_BARE_RULE.search(wording.text) if short else None)
    if match is None or match.start("number") in claimed:
        return
    question.rule = match["number"]
    inside = [index for index, word in enumerate(wording.words) if match.start() <= word.start < match.end()]
    wording.claim(inside[0], inside[-1] + 1, "rule")
    if "brake" in wording.plain[max(0, inside[0] - 2) : inside[0]] or wording.at(inside[0] - 1) == "airbrake":
        question.series = "air_brake"
        wording.claim(inside[0] - 1 - (wording.at(inside[0] - 2) == "air"), inside[0], "rule")
    elif (match.groupdict().get("word") or "").lower().startswith("item"):
        question.series = "miscellaneous"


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
    question.form = _form(wording)
    question.forbidding = bool(wording.said("forbidding"))
    for found in cues("asides").find(wording.free()):
        wording.claim(found.start, found.end, "aside")
    asked = [found for found in wording.said("wants") if wording.roles.get(found.end - 1) not in _GIVEN]
    # "Milepost" with no figure after it is being asked for.
    bare = [
        found for found in cues("milepost").find(wording.free()) if wording.plain[found.start : found.end] not in _VAGUE
    ]
    question.wants = "milepost" if bare or _WHERE_IS_ONE.search(wording.text) else _wanted(wording, asked)
    question.kind = next((found.meaning[0] for found in wording.said("kinds")), None)
    question.extreme = next((found.meaning[0] for found in wording.said("extremes")), None)
    _read_measure(question)
    if question.wants is None and question.kind in _AT_A_MILEPOST and _WHERE_IS.search(wording.text):
        question.wants = "milepost"
    if question.wants is None and question.engine and question.units == ("ft",) and not question.stations:
        question.wants = "length"
    if question.wants is None and question.form == "yes_no" and any(each.unit == "mph" for each in question.quantities):
        question.wants = "speed"
    asks_another = question.wants or question.kind or question.counted or question.units
    if not asks_another and question.form == "open" and wording.said("bare_limit"):
        question.wants = "speed"
    for found in (*wording.said("wants"), *bare):
        if found.start not in wording.roles and question.wants in (*found.meaning, "milepost" * (found in bare)):
            wording.claim(found.start, found.end, "cue")
    several = len(set(question.years)) > 1 or len(set(question.divisions)) > 1 or bool(wording.said("over_time"))
    question.compares = bool(wording.said("comparing")) and (several or _asks_how_it_changed(question))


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


def _form(wording: Wording) -> Form:
    """Judged from the last sentence or clause that asks something."""
    starts = [index for index in range(len(wording.words)) if index == 0 or wording.gap_before(index).strip(" '\"")]
    starts = [index for index in starts if index == 0 or wording.gap_before(index) not in ("-", "/", ".")]
    asking = [index for index, word in enumerate(wording.plain) if word in word_list("question_words")]
    openers = [index for index in starts if wording.at(index) in word_list("yes_no_openers")]
    opening = [
        index for index in asking if index in starts or wording.at(index - 1) in ("at", "on", "in", "and", "for")
    ]
    polite = [index for index in openers if wording.at(index + 1) in ("you", "someone", "anyone")]
    if any(wording.at(index) in _LIST_VERBS for index in [*starts, *(index + 2 for index in polite)]):
        return "list"
    if set(openers) - set(polite) and not opening:
        return "yes_no"
    for index in asking:
        if wording.plain[index : index + 2] == ["how", "many"]:
            return "count"
        if wording.plain[index : index + 2] in (["where", "are"], ["where", "were"]):
            return "list"
        if (
            wording.at(index) == "where"
            and "other railroad" in wording.roles.values()
            and "station" not in wording.roles.values()
        ):
            return "list"
        if wording.at(index) in ("which", "what") and _plural_follows(wording, index):
            return "list"
    if (
        {"locations", "mileposts"}.intersection(wording.free())
        or (wording.plain[:3] == ["give", "me", "the"]
        and _plural_follows(wording, 2))
    ):
        return "list"
    permission = not asking and {"allowed", "permitted", "ok", "okay"} & set(wording.plain)
    return "yes_no" if permission else "open"


def _plural_follows(wording: Wording, index: int) -> bool:
    if wording.at(index + 1) in ("are", "were"):
        return wording.at(index + 2) in ("the", "all")
    for at in range(index + 1, min(index + 1 + _ASKS_WITHIN, len(wording.words))):
        word = wording.at(at)
        if at in wording.roles:
            continue
        if word in word_list("filler") or word in word_list("yes_no_openers"):
            return False
        if word.endswith("s") and not word.endswith(("ss", "us")):
            return True
    return False
