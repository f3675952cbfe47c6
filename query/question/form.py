"""Whether a question wants a yes or no, a list, a count, or none of these."""

from query.question.slots import Form
from query.question.words import Wording, word_list

_LIST_VERBS = frozenset({"list", "name", "enumerate"})
_PLURAL_WITHIN = 5  # words after "which" or "what" in which a plural shows that several things are wanted


def read_form(wording: Wording) -> Form:
    starts = [index for index in range(len(wording.words)) if index == 0 or _is_a_break(wording.gap_before(index))]
    asking = [index for index, word in enumerate(wording.plain) if word in word_list("question_words")]
    openers = {index for index in starts if wording.at(index) in word_list("yes_no_openers")}
    polite = {
        index
        for index in openers
        if wording.plain[index + 1 : index + 3] in (["you", "tell"], ["you", "list"], ["you", "give"], ["you", "show"])
    }
    if any(wording.at(index) in _LIST_VERBS for index in (*starts, *(index + 2 for index in polite))):
        return "list"
    is_open = any(index in starts or wording.at(index - 1) in ("at", "on", "in", "and", "for") for index in asking)
    if openers - polite and not is_open:
        return "yes_no"
    for index in asking:
        if wording.plain[index : index + 2] == ["how", "many"]:
            return "count"
        if _asks_for_several(wording, index):
            return "list"
    if {"locations", "mileposts"}.intersection(wording.free()) and not {"speed", "fast"}.intersection(wording.plain):
        return "list"
    if wording.plain[:3] == ["give", "me", "the"] and _plural_follows(wording, 2):
        return "list"
    return "yes_no" if not asking and {"allowed", "permitted", "ok", "okay"}.intersection(wording.plain) else "open"


def _is_a_break(gap: str) -> bool:
    """Punctuation between clauses, as against the hyphen or point inside a name."""
    return bool(gap.strip(" '\"")) and gap not in ("-", "/", ".")


def _asks_for_several(wording: Wording, index: int) -> bool:
    if wording.at(index) in ("which", "what"):
        return _plural_follows(wording, index)
    if wording.at(index) != "where" or wording.at(index + 1) in ("is", "was") or "milepost" in wording.free():
        return False
    roles = set(wording.roles.values())
    return wording.at(index + 1) in ("are", "were") or (
        "station" not in roles and bool({"line", "other railroad"} & roles)
    )


def _plural_follows(wording: Wording, index: int) -> bool:
    if wording.at(index + 1) in ("are", "were"):
        return wording.at(index + 2) in ("the", "all")
    for word in filter(None, wording.free()[index + 1 : index + 1 + _PLURAL_WITHIN]):
        if word in word_list("filler") or word in word_list("yes_no_openers"):
            return False
        if word.endswith("s") and not word.endswith(("ss", "us")):
            return True
    return False
