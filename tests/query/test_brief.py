"""All that applies at a place."""

import pytest


def headings_by_line(library, *args, **options):
    (chapter,) = library.brief(*args, **options).chapters
    found = {}
    for part in chapter.parts:
        for item in part.items:
            found.setdefault(item.citation.line_start, part.heading)
    return found


@pytest.mark.parametrize(
    ("place", "book", "line", "heading"),
    [
        ("Mirage", "1946", 79, "Speed limit"),
        ("Mirage", "1946", 175, "Track restriction"),
        ("Mirage", "1946", 42, "Division-wide rules"),
        ("Mirage", "1946", 109, "Brake pipe pressure, division-wide"),
        ("Mirage", "1957", 184, "Speed limit, for the Alkali Subdivision"),
        ("Alkali Subdivision", "1957", 184, "Speed limit"),
        ("Dry Wells", "1957", 116, "Local rules"),
        ("Borax Branch", "1946", 199, "Close clearance"),
        ("Borax Branch", "1946", 197, None),
        ("Mirage", "1946", 135, None),
        ("Mirage", "1946", 224, None),
        ("Juniper", "1957", 184, None),
    ],
)
def test_where_a_line_is_listed(sample_library, place, book, line, heading):
    assert headings_by_line(sample_library, place, book=book).get(line) == heading


def test_an_engine_keeps_only_its_own_rows(sample_library):
    lines = headings_by_line(sample_library, "Mirage", engine="405", book="1957")
    assert {85, 86, 87, 88, 89, 159} & set(lines) == {89}


def test_exceptions_doubts_and_no_other_places_rows(sample_library):
    (chapter,) = sample_library.brief("Mirage", engine="405", book="1946").chapters
    items = {item.citation.line_start: item for part in chapter.parts for item in part.items}
    assert "2200 to 2204" in items[176].text
    assert "too little to tell" in items[176].warning
    assert not any("Tincal" in item.text for item in items.values())


def test_a_chapter_for_each_edition(sample_library):
    earlier, later = sample_library.brief("Mirage", engine="DF-1").chapters
    assert "lists no engine DF-1" in earlier.notes[0]
    assert later.notes == ()


def test_a_subdivisions_pressure_is_not_given_as_a_stations(real_library):
    (chapter,) = real_library.brief("Ogden", book="1949").chapters
    headings = [part.heading for part in chapter.parts if part.heading.startswith("Brake pipe")]
    assert headings
    assert all(heading.endswith("Subdivision") for heading in headings)
