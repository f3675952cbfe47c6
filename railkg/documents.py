"""A brief as a document to keep: Markdown, or a page to print."""

import re
from html import escape

from query.brief import Brief, Item

_MARKDOWN_MARKS = re.compile(r"([\\`*_\[\]<>#|~&!])")
_CAUTION = "From historical rule books, for research and hobby use. Not for operating trains."
_PRINT_STYLE = (
    "body{font:11pt/1.4 Georgia,serif;max-width:46em;margin:2em auto;padding:0 1em}"
    "h2{border-bottom:2px solid}h3{break-after:avoid}li{break-inside:avoid;margin:.3em 0}"
    "cite,footer{color:#555;font:9pt sans-serif}strong{color:#8a3b00}"
)


def brief_as_markdown(brief: Brief) -> str:
    lines = [f"# {_inert(brief.title)}"]
    for chapter in brief.chapters:
        lines += ["", f"## {_inert(chapter.book)}", *(f"\n{_inert(note)}" for note in chapter.notes)]
        for part in chapter.parts:
            lines += ["", f"### {part.heading}", "", *map(_markdown_item, part.items)]
    return "\n".join([*lines, "", _CAUTION])


def _markdown_item(item: Item) -> str:
    warning = f" **{_inert(item.warning)}**" if item.warning else ""
    return f"- {_inert(item.text)} *({item.citation.place})*{warning}"


def _inert(text: str) -> str:
    escaped = _MARKDOWN_MARKS.sub(r"\\\1", " ".join(text.split()))
    # "17. Headlights" would start a numbered list.
    return re.sub(r"^(\d*)([.)+-])", r"\1\\\2", escaped)


def brief_as_html(brief: Brief) -> str:
    body = [f"<h1>{escape(brief.title)}</h1>"]
    for chapter in brief.chapters:
        body += [f"<h2>{escape(chapter.book)}</h2>", *(f"<p>{escape(note)}</p>" for note in chapter.notes)]
        for part in chapter.parts:
            body += [f"<h3>{escape(part.heading)}</h3>", "<ul>", *map(_html_item, part.items), "</ul>"]
    head = f'<meta charset="utf-8"><title>{escape(brief.title)}</title><style>{_PRINT_STYLE}</style>'
    return "\n".join(['<!doctype html><html lang="en">', head, *body, f"<footer>{_CAUTION}</footer></html>"])


def _html_item(item: Item) -> str:
    warning = f" <strong>{escape(item.warning)}</strong>" if item.warning else ""
    return f"<li>{escape(item.text)} <cite>{item.citation.place}</cite>{warning}</li>"
