"""HTTP to an outside store that the user has named, with failures put in one line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import httpx

from kg.errors import RailkgError

_CREDENTIALS = re.compile(r"(?<=//)[^/]*@")
_HOST = re.compile(r"[\w.:-]+")
_TAG = re.compile(r"<[^<>]*+>")
_LONGEST_REASON = 240


@contextmanager
def connect(url: str, timeout: float, failure: type[RailkgError]) -> Iterator[tuple[httpx.Client, httpx.URL]]:
    """A client and the parsed address. Whatever goes wrong on the wire is raised as `failure`."""
    try:
        address = httpx.URL(url)
        if address.scheme not in ("http", "https") or not _HOST.fullmatch(address.host):
            raise failure(f"{shown(url)} is not an http:// or https:// address.")
        with httpx.Client(timeout=httpx.Timeout(timeout, connect=10), headers={"User-Agent": "railkg"}) as client:
            yield client, address
    except (httpx.InvalidURL, UnicodeError):
        raise failure(f"{shown(url)} is not a valid address.") from None
    except httpx.TimeoutException:
        raise failure(f"{shown(url)} did not answer in time.") from None
    except httpx.HTTPError as error:
        raise failure(f"Cannot reach {shown(url)}: {_printable(str(error)) or 'the connection was lost'}") from None


def shown(url: str) -> str:
    """An address as it may be printed: without its password."""
    return _printable(_CREDENTIALS.sub("", url))


def one_line(response: httpx.Response) -> str:
    """The status of a refusal, and the start of what the store said."""
    said = response.text[:4000]
    if "html" in response.headers.get("content-type", ""):
        said = _TAG.sub(" ", said)
    if response.is_redirect:
        said = f"it has moved to {response.headers.get('location', 'another address')}"
    return _printable(f"HTTP {response.status_code} {response.reason_phrase}. {said}")[:_LONGEST_REASON]


def _printable(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
