"""What a question wants: its form, its quantity, and the train that it is about."""

import re

from kg.language import knowledge
from query.question.slots import Form, Quantity, Question
from query.question.words import Phrases, Wording, cues, key, word_list

_RULE = re.compile(
    r"(?:\b(?P<word>rules?|items?|sections?|sec\.)|§)\s*(?:no\.?\s*|number\s+|#\s*)?"
    r"(?P<number>(?:[A-Z]{1,2}-?)?\d+(?:\.\d+)*(?:\s*\(\w{1,3}\)|-?[A-Z]\b|(?-i: [B-HJ-Z]\b)| [b-hj-z]\b(?=\W*$))*"
    r"|(?-i:[A-Z])\b|[b-hj-z]\b)(?!\w)",
    re.I,
)
_BARE_RULE = re.compile(r"(?<![\w.-])(?P<number>(?:[DS]-)?\d{1,4}(?:\s?\([A-Z]\)|-?[A-Z]\b))", re.I)
_ONLY_A_NUMBER = re.compile(r"\W*(?P<number>(?:[DS]-)?\d{1,4}(?:\.\d+)*(?: [A-Z])?)\W*", re.I)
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
    """Figures with a unit, such as "250,000 lbs"."""
    wording = question.wording
    for found in cues("units").find(wording.free()):
        index = found.start - 1
        if index >= 0 and index not in wording.roles and (value := wording.words[index].number) is not None:
            question.quantities.append(Quantity(value, found.meaning[0]))
            wording.claim(index, found.end, "quantity")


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
    negations = [found.end for found in wording.said("negations")]
    meanings = []
    for found in phrases.find(wording.free()):
        if role == "train" and wording.at(found.end) in ("house", "station", "depot", "car", "cars", "yard", "engine"):
            continue
        wording.claim(found.start, found.end, role)
        if not any(0 <= found.start - end <= 1 and "," not in wording.gap_before(found.start) for end in negations):
            meanings.append(found.meaning[0])
    return meanings


def read_intent(question: Question) -> None:
    wording = question.wording
    question.form = _form(wording)
    question.forbidding = bool(wording.said("forbidding"))
    said = {meaning: found for found in wording.said("wants") for meaning in found.meaning}
    if any(index not in wording.roles for found in wording.said("milepost")[-1:] for index in [found.start]):
        if wording.at(wording.said("milepost")[-1].start) not in ("mile", "post") or "post" in wording.plain:
            said["milepost"] = wording.said("milepost")[-1]
    if question.mileposts and "milepost" in said and wording.roles.get(said["milepost"].end - 1) == "milepost":
        del said["milepost"]
    question.wants = next((wanted for wanted in knowledge("questions")["wants"] if wanted in said), None)
    question.kind = next((found.meaning[0] for found in wording.said("kinds")), None)
    question.extreme = next((found.meaning[0] for found in wording.said("extremes")), None)
    _read_measure(question)
    for wanted in (question.wants,) if question.wants else ():
        for found in wording.said("wants"):
            if wanted in found.meaning and found.start not in wording.roles:
                wording.claim(found.start, found.end, "cue")
        if wanted == "milepost":
            wording.claim(said[wanted].start, said[wanted].end, "cue")
    several = len(set(question.years)) > 1 or len(set(question.divisions)) > 1 or bool(wording.said("over_time"))
    question.compares = bool(wording.said("comparing")) and (several or _asks_how_it_changed(question))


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
        if wording.at(found.start - 1) in ("many", "in", "which", "what")
    ]
    measures = Phrases((key(phrase), units) for phrase, units in knowledge("questions")["measures"].items())
    question.units = tuple(asked or [unit for found in measures.find(wording.plain) for unit in found.meaning[0]])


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
        if wording.at(index) in ("which", "what") and _plural_follows(wording, index):
            return "list"
    permission = not asking and {"allowed", "permitted", "ok", "okay"} & set(wording.plain)
    return "yes_no" if permission else "open"


def _plural_follows(wording: Wording, index: int) -> bool:
    if wording.at(index + 1) in ("are", "were"):
        return True
    for at in range(index + 1, min(index + 1 + _ASKS_WITHIN, len(wording.words))):
        word = wording.at(at)
        if at in wording.roles:
            continue
        if word in word_list("filler") or word in word_list("yes_no_openers"):
            return False
        if word.endswith("s") and not word.endswith(("ss", "us")):
            return True
    return False
