"""What a user is told about pages that were read by OCR."""

from collections.abc import Sequence

_MOST_PAGES_NAMED = 8


def ocr_note(numbers: Sequence[int], page_count: int) -> str:
    which = "The text" if len(numbers) == page_count else f"The text of {name_pages(numbers)}"
    return f"{which} comes from OCR, so its figures are doubtful. Check any that matter against the page."


def name_pages(numbers: Sequence[int]) -> str:
    named = ", ".join(map(str, sorted(numbers)[:_MOST_PAGES_NAMED]))
    others = len(numbers) - _MOST_PAGES_NAMED
    return f"page{'s' if len(numbers) > 1 else ''} {named}" + (f" and {others} more" if others > 0 else "")
