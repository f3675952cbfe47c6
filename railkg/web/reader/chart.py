"""Where everything goes in the drawing of one route's speeds. The template only writes it down."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from query import phrasing
from query.profile import Limit, Route, Station

WIDTH, LEFT, RIGHT = 960, 44, 900
_PLOT_HEIGHT = 240
_TITLE_HEIGHT = 34
_LEGEND_ROW = 20
_LETTER_WIDTH = 7  # of the average letter, with some to spare
_NAME_RISE = 4.6  # the height that a letter adds to a slanted station name
_NAME_SPACING = 17
_COLOURS = (
    *("#b3402a", "#1f6f9e", "#b8860b", "#2e7d52", "#7b4fa3", "#5c5c5c"),
    *("#d6569b", "#12a5a5", "#e8761a", "#7fa321", "#2a2fb8", "#6b3d1e"),
)
_STROKE = 2.5
_THICKEST_BAND = 10


class Tick(NamedTuple):
    at: float
    text: str


class Stroke(NamedTuple):
    left: float
    right: float
    y: float
    limit: Limit
    says: str


class Trace(NamedTuple):
    """The limits for one kind of train."""

    name: str
    shade: int
    colour: str
    width: float
    strokes: list[Stroke]
    risers: str  # a path joining limits that meet end to end
    key: tuple[float, float]  # its place in the legend


class Chart:
    width, left, right = WIDTH, LEFT, RIGHT

    def __init__(self, route: Route) -> None:
        self.route = route
        self._limits = route.drawn
        low, high = min(each.low for each in self._limits), max(each.high for each in self._limits)
        margin = (high - low) * 0.015 or 1
        self._low, self._high = low - margin, high + margin
        self._fastest = (max(each.mph for each in self._limits) // 10 + 1) * 10
        longest = max((len(station.name) for station in route.stations), default=0)
        self.top = _TITLE_HEIGHT + 14 + round(min(longest, 24) * _NAME_RISE)
        self.bottom = self.top + _PLOT_HEIGHT
        self.mileposts = [Tick(self._x(miles), f"{miles:g}") for miles in _round_steps(self._low, self._high, 12)]
        self.speeds = [Tick(self._y(mph), f"{mph:g}") for mph in _round_steps(0, self._fastest, 10)]
        self.stations = list(self._spread(route.stations))
        self.traces = list(self._traces())
        self.height = self.traces[-1].key[1] + 2 * _LEGEND_ROW

    def _x(self, miles: float) -> float:
        return round(LEFT + (miles - self._low) / (self._high - self._low) * (RIGHT - LEFT), 1)

    def _y(self, mph: float) -> float:
        return round(self.bottom - mph / self._fastest * _PLOT_HEIGHT, 1)

    def _spread(self, stations: tuple[Station, ...]) -> Iterator[tuple[Station, float, float]]:
        """Each station, its place, and the place of its name, moved aside where names would collide."""
        spacing = min(_NAME_SPACING, (RIGHT - LEFT) / max(1, len(stations)))
        name_at = LEFT - spacing
        for index, station in enumerate(stations, 1):
            at = self._x(station.milepost)
            name_at = min(max(at, name_at + spacing), RIGHT - (len(stations) - index) * spacing)
            yield station, at, round(name_at, 1)

    def _traces(self) -> Iterator[Trace]:
        names = list(dict.fromkeys(limit.trains for limit in self._limits))
        x, y = LEFT, self.bottom + 58
        width = round(min(_STROKE, _THICKEST_BAND / len(names)), 1)
        levels = self._levels(width)
        for index, name in enumerate(names):
            limits = [limit for limit in self._limits if limit.trains == name]
            room = 44 + len(name) * _LETTER_WIDTH
            if x > LEFT and x + room > WIDTH:
                x, y = LEFT, y + _LEGEND_ROW
            shade = index % len(_COLOURS)
            strokes = [
                Stroke(self._x(each.low), self._x(each.high), levels[each], each, _says(each)) for each in limits
            ]
            yield Trace(name, shade, _COLOURS[shade], width, strokes, self._risers(limits, levels), (x, y))
            x += room

    def _levels(self, width: float) -> dict[Limit, float]:
        """Equal limits on one stretch lie side by side in a band, so that none hides another."""
        bands = defaultdict(list)
        for limit in self._limits:
            bands[limit.low, limit.high, limit.mph].append(limit)
        return {
            limit: round(self._y(limit.mph) + (index - (len(band) - 1) / 2) * width, 1)
            for band in bands.values()
            for index, limit in enumerate(band)
        }

    def _risers(self, limits: list[Limit], levels: dict[Limit, float]) -> str:
        plain = [limit for limit in limits if not limit.fact.condition and limit.high > limit.low]
        starts = {limit.low: limit for limit in plain}
        meeting = ((limit, starts[limit.high]) for limit in plain if limit.high in starts)
        return "".join(f"M{self._x(one.high)} {levels[one]}V{levels[other]}" for one, other in meeting)


def _says(limit: Limit) -> str:
    doubt = f" May be misread: {limit.fact.suspect}." if limit.fact.suspect else ""
    return f"{phrasing.statement(limit.fact)}.{doubt}"


def _round_steps(low: float, high: float, most: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, from low to high."""
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= most)
    return [round(count * step, 6) for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
