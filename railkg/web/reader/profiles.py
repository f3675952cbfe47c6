"""A line's speed profile: as a page, as one route's SVG, or as CSV."""

from collections import defaultdict

from query.profile import Limit, Route, profile_csv, speed_profile
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.reader.chart import Chart
from railkg.web.reader.sheet import Sheet
from railkg.web.worker import Desk


def profile(desk: Desk, visit: Visit, path: str, trains: str, number: int | None) -> Document:
    sheet = Sheet(desk, visit)
    line, kind = sheet.resource(path)
    if kind not in ("Subdivision", "Branch"):
        raise Refusal(404, "There is no line at this address.")
    every = speed_profile(sheet.desk, line)
    choices = list(dict.fromkeys(name for route in every for name in route.trains))
    if trains and trains not in choices:
        raise Refusal(400, "This line has no limits for those trains.")
    narrowed = (route.only(trains) if trains else route for route in every)
    routes = {count: route for count, route in enumerate(narrowed, 1) if route.limits and number in (None, count)}
    if number and not routes:
        raise Refusal(404, f"This line has no route {number}.")
    if visit.format == "csv":
        return Document("text/csv", profile_csv(sheet.desk, line, routes.values()).encode(errors="replace"))
    charts = {count: Chart(route) for count, route in routes.items() if route.drawn}
    book = sheet.desk.names.book_of(line)
    if visit.format == "svg":
        if len(charts) != 1:
            raise Refusal(400, f"A drawing is of one route, and this line has {len(charts)}; choose with ?route=.")
        drawing = sheet.render("drawing", chart=charts.popitem()[1], book=book, line=line)
        return Document("image/svg+xml", drawing.content)
    shown = [(count, route, charts.get(count), _rows(route)) for count, route in routes.items()]
    return sheet.render("profile", line=line, book=book, routes=shown, choices=choices, trains=trains)


def _rows(route: Route) -> list[list[Limit]]:
    """The limits of each printed row and condition, for the table beneath a drawing."""
    rows = defaultdict(list)
    for limit in route.limits:
        rows[limit.fact.source_iri, limit.fact.mileposts, limit.fact.condition].append(limit)
    return list(rows.values())
