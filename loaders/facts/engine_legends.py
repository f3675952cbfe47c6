"""What a book's own legends say about the letters and figures in a class label."""

import re
from dataclasses import dataclass, field

from loaders.fact import Detail
from loaders.facts.engine_labels import read_engine_list
from loaders.records import Outline

_GAP = r"(?:\.{3,}+|\t|  )"
_TYPE_ENTRY = re.compile(rf"(?<![\w-])[\"“]?([A-Z][A-Za-z-]{{0,4}})[\"”]?(?: ?[—–]|{_GAP})[ .\t]*+(?=([\w -]{{4,24}}))")
_PLACE_ENTRY = re.compile(
    r"\b(?P<place>1st|2nd|first|second) letter\b(?P<meaning>[^:\n]{0,60}):(?P<codes>[^\n]*)", re.I
)
_LETTER_CODE = re.compile(r"\b([A-Z]) [-–—] ([^;,]{2,30}?)(?=[;,]|\.? ?$|\. )")
_AXLES = re.compile(r"\b(?:1st|first) number\W{0,20}number of axles", re.I)
_HORSEPOWER = re.compile(r"\b(?:3rd|third) numbers\W{0,20}horsepower \(100", re.I)
_CODED_LABEL = re.compile(r"([A-Z])([A-Z])[- ]?(\d)(\d\d)-?[A-Z]{0,2}")


@dataclass(slots=True)
class Legend:
    type_names: dict[str, str] = field(default_factory=dict)  # "MK": "Mikado"
    letters: dict[tuple[int, str], tuple[str, str]] = field(default_factory=dict)  # (0, "E"): ("builder", "EMD")
    counts_drivers: bool = False
    counts_axles: bool = False
    counts_horsepower: bool = False

    def explain(self, label: str) -> dict[str, Detail]:
        details: dict[str, Detail] = {}
        family = re.sub(r"[- ]?\d+$", "", label)
        if family in self.type_names:
            details["type_name"] = self.type_names[family]
            if self.counts_drivers and (drivers := re.search(r" ([4-8]\d)$", label)):
                details["drivers_inches"] = int(drivers[1])
        if code := _CODED_LABEL.fullmatch(label):
            details |= dict(self.letters[key] for key in enumerate(code.groups()[:2]) if key in self.letters)
            if self.counts_axles:
                details["axles"] = int(code[3])
            if self.counts_horsepower:
                details["horsepower"] = 100 * int(code[4])
        return details


def read_legend(outline: Outline) -> Legend:
    text = "\n".join(block.text for block in outline.blocks)
    legend = Legend(counts_axles=bool(_AXLES.search(text)), counts_horsepower=bool(_HORSEPOWER.search(text)))
    legend.counts_drivers = bool(re.search(r"\d.inch drivers", text))
    for letters, meaning in _TYPE_ENTRY.findall(text):
        names = [name for name in read_engine_list(meaning).labels if meaning.startswith(name)]
        if names and (len(names[0]) > 4 and not re.search(r"[A-Z]-? ?\d", names[0])):
            legend.type_names.setdefault(letters, names[0])
    for entry in _PLACE_ENTRY.finditer(text):
        place = 0 if entry["place"].lower() in ("1st", "first") else 1
        name = next((word for word in ("builder", "service") if word in entry["meaning"].lower()), None)
        for letter, meaning in _LETTER_CODE.findall(entry["codes"]):
            if name:
                value = meaning.lower() if name == "service" else meaning + "." * ("." in meaning)
                legend.letters.setdefault((place, letter), (name, value))
    return legend
