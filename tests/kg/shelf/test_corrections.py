import pytest
from hypothesis import given
from hypothesis import strategies as st

from kg.shelf.corrections import Correction, CorrectionsFile, fit


@pytest.mark.parametrize(
    ("earlier", "line", "lines", "now"),
    [
        ("abc", 2, "abc", 2),
        ("abc", 2, "zzabc", 4),
        ("abc", 2, "azc", None),
        ("axbx", 4, "zzaxbx", 6),  # its twin now stands on its old line
        ("axbx", 2, "bx", None),  # only its twin is left
        ("axb", 2, "cxaxb", 4),
        ("abc", 9, "abc", None),
    ],
)
def test_a_correction_lands_on_its_own_line_or_nowhere(earlier, line, lines, now):
    fitted = fit([Correction("book", line, "mended")], tuple(lines), tuple(earlier))
    assert fitted.used == ({now: "mended"} if now else {})
    assert len(fitted.notes) == (0 if now else 1)
    assert fit(fitted.corrections, tuple(lines), tuple(lines)).used == fitted.used


TEXT = st.text("a\"'\\#=[]\t\x00\x1b\x7f\u2028é ")


@given(st.lists(st.builds(Correction, st.just("book"), st.integers(1, 99), TEXT, TEXT), max_size=3))
def test_any_text_survives_the_file(tmp_path_factory, corrections):
    folder = tmp_path_factory.mktemp("corrections")
    file = CorrectionsFile(folder)
    for correction in corrections:
        file.append(correction)
    file.write_if_changed(folder)
    assert CorrectionsFile(folder).of("book") == corrections
