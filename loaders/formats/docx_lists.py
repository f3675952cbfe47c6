"""Word's automatic numbering. A rule's number is often in no paragraph's text, and has to be counted out."""

import re

from lxml import etree

from loaders.formats.list_marks import list_mark

_STYLES = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}
_PLACEHOLDER = re.compile(r"%([1-9])")
_NUMBER = re.compile(r"[0-9]{1,9}")
_LONGEST_MARK = 80


class ListNumbering:
    """Counts the items of each list as the paragraphs go by."""

    def __init__(self, numbering: etree._Element, styles: etree._Element) -> None:
        schemes = {
            _attribute(scheme, "abstractNumId"): _by_level(scheme, "{*}lvl")
            for scheme in numbering.iterchildren("{*}abstractNum")
        }
        lists = {_attribute(one, "numId"): one for one in numbering.iterchildren("{*}num")}
        self._levels = {key: schemes.get(_setting(one, "{*}abstractNumId"), {}) for key, one in lists.items()}
        self._overrides = {key: _by_level(one, "{*}lvlOverride") for key, one in lists.items()}
        self._styles = {_attribute(style, "styleId"): style for style in styles.iterchildren("{*}style")}
        self._counts: dict[str, dict[int, int]] = {}

    def next_mark(self, paragraph: etree._Element) -> str:
        """The paragraph's number, "-" for a bullet, or "" when it is in no list."""
        settings = paragraph
        if paragraph.find("{*}pPr/{*}numPr") is None:
            settings = self._styles.get(_setting(paragraph, "{*}pPr/{*}pStyle"), paragraph)
        key = _setting(settings, "{*}pPr/{*}numPr/{*}numId")
        depth = number_in(settings, "{*}pPr/{*}numPr/{*}ilvl", 0)
        level = self._levels.get(key, {}).get(depth)
        if level is None:
            return ""
        if _setting(level, "{*}numFmt") == "bullet":
            return "-"
        counts = {above: count for above, count in self._counts.get(key, {}).items() if above <= depth}
        counts[depth] = counts[depth] + 1 if depth in counts else self._start(key, depth)
        self._counts[key] = counts
        pattern = _setting(level, "{*}lvlText")[:_LONGEST_MARK]
        return _PLACEHOLDER.sub(lambda found: self._spell(key, int(found[1]) - 1), pattern)

    def _start(self, key: str, depth: int) -> int:
        start = number_in(self._levels[key][depth], "{*}start", 1)
        override = self._overrides[key].get(depth)
        return start if override is None else number_in(override, "{*}startOverride", start)

    def _spell(self, key: str, depth: int) -> str:
        if depth not in self._levels[key]:
            return ""
        style = _STYLES.get(_setting(self._levels[key][depth], "{*}numFmt"), "1")
        return list_mark(self._counts[key].get(depth, self._start(key, depth)), style)


def number_in(parent: etree._Element, path: str, default: int) -> int:
    """The number that a setting holds, if it is there and is one."""
    setting = _setting(parent, path)
    return int(setting) if _NUMBER.fullmatch(setting) else default


def _by_level(parent: etree._Element, tag: str) -> dict[int, etree._Element]:
    depths = ((_attribute(child, "ilvl"), child) for child in parent.iterchildren(tag))
    return {int(depth): child for depth, child in depths if _NUMBER.fullmatch(depth)}


def _setting(parent: etree._Element, path: str) -> str:
    found = parent.find(path)
    return "" if found is None else _attribute(found, "val")


def _attribute(element: etree._Element, name: str) -> str:
    # Strict and transitional documents use the same names in different namespaces.
    return next((str(value) for key, value in element.items() if key.endswith("}" + name)), "")
