"""What every reply must hold to, whatever was asked."""

from tests.serving import SAMPLE

SAMPLE_LINES = {path.name: path.read_text(encoding="utf-8").split("\n") for path in SAMPLE}


def cited(reply):
    """Each citation as its book's year and its first line."""
    return [(int(citation.book[-4:]), citation.line_start) for citation in reply.citations]


def assert_verbatim(reply, files=SAMPLE_LINES):
    for citation in reply.citations:
        assert citation.quote.strip()
        assert citation.quote in "\n".join(files[citation.file][citation.line_start - 1 : citation.line_end])


def assert_query_agrees(library, reply):
    """The answer's own query gives its value or, where it has none, the text of the passage cited first."""
    result, value = library.sparql(reply.answer.sparql), reply.answer.value
    if isinstance(value, bool):
        assert result.askAnswer is value
    elif value is not None:
        assert float(next(iter(result)).value) == value
    else:
        first = reply.citations[0]
        assert any(first.line_start <= int(row.line) <= first.line_end and str(row.text) for row in result)
