"""Choose a format from an Accept header."""

from functools import lru_cache
from typing import NamedTuple

from railkg.web.messages import Refusal


class Offer(NamedTuple):
    media_type: str
    format: str


# Each list is in our own order of preference.
TABLES = (
    Offer("application/sparql-results+json", "json"),
    Offer("application/sparql-results+xml", "xml"),
    Offer("text/csv", "csv"),
    Offer("text/tab-separated-values", "tsv"),
    Offer("application/json", "json"),
    Offer("application/xml", "xml"),
)
GRAPHS = (
    Offer("text/turtle", "turtle"),
    Offer("application/n-triples", "ntriples"),
    Offer("application/ld+json", "jsonld"),
    Offer("application/rdf+xml", "rdfxml"),
    Offer("application/n-quads", "nquads"),
    Offer("application/trig", "trig"),
    Offer("application/json", "jsonld"),
    Offer("application/xml", "rdfxml"),
    Offer("application/x-turtle", "turtle"),
    Offer("text/n3", "turtle"),
    Offer("text/plain", "ntriples"),
)
PAGES = (GRAPHS[0], Offer("text/html", "html"), *GRAPHS[1:])

_LONGEST_HEADER = 2048


def negotiate(accept: str, offers: tuple[Offer, ...], named: str | None = None) -> Offer:
    """The offer of the format `named` in the address, or else the one that the client rates highest."""
    if named:
        chosen = next((offer for offer in offers if offer.format == named), None)
    else:
        chosen = _best(accept[:_LONGEST_HEADER], offers)
    if chosen is None:
        available = dict.fromkeys(offer.format if named else offer.media_type for offer in offers)
        raise Refusal(406, f"This is available only as {', '.join(available)}.")
    return chosen


@lru_cache(maxsize=256)
def _best(accept: str, offers: tuple[Offer, ...]) -> Offer | None:
    qualities = dict(_range(item) for item in accept.lower().split(",") if item.strip()) or {"*/*": 1.0}

    def rating(offer: Offer) -> tuple[float, int]:
        """The most specific range that fits decides, so `text/csv;q=0, */*` rules CSV out."""
        ranges = (offer.media_type, offer.media_type.partition("/")[0] + "/*", "*/*")
        fits = ((qualities[name], -vagueness) for vagueness, name in enumerate(ranges) if name in qualities)
        return next(fits, (0.0, 0))

    best = max(offers, key=rating)
    return best if rating(best)[0] > 0 else None


def _range(item: str) -> tuple[str, float]:
    name, *parameters = (part.strip() for part in item.split(";"))
    quality = next((parameter[2:] for parameter in parameters if parameter.startswith("q=")), "1")
    try:
        return "*/*" if name == "*" else name, float(quality) if 0 <= float(quality) <= 1 else 0.0
    except ValueError:
        return name, 1.0
