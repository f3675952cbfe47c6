"""A reply to a question, in the shape that `ask --json` prints."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

Status = Literal["answered", "ambiguous", "not_found"]


@dataclass(frozen=True, slots=True)
class Citation:
    iri: str
    label: str
    book: str
    file: str
    line_start: int
    line_end: int
    quote: str  # the lines exactly as they stand in the file
    text: str  # the cleaned reading, or a row with its column headers
    page: int | None = None
    corrected: bool = False  # the reading uses one of the user's corrections

    @property
    def place(self) -> str:
        """Where to look: "lines 12-14", with the page where there is one."""
        lines = (
            f"line {self.line_start}"
            if self.line_start == self.line_end
            else f"lines {self.line_start}-{self.line_end}"
        )
        return lines if self.page is None else f"page {self.page}, {lines}"

    def as_dict(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if name != "page" or value is not None}


@dataclass(frozen=True, slots=True)
class Answer:
    text: str
    value: int | float | bool | None = None
    unit: str | None = None
    sparql: str | None = None


@dataclass(frozen=True, slots=True)
class Reply:
    question: str
    status: Status
    answer: Answer | None
    citations: tuple[Citation, ...] = ()  # best first; when nothing is found, the nearest passages
    reason: str | None = None  # why nothing was found
    warnings: tuple[str, ...] = ()  # also at the end of the answer's text
    explanation: tuple[str, ...] = ()  # how the reply was reached, step by step

    def as_dict(self) -> dict[str, Any]:
        return {
            "question": self.question,
            "status": self.status,
            "answer": asdict(self.answer) if self.answer else None,
            "citations": [citation.as_dict() for citation in self.citations],
            "reason": self.reason,
            "warnings": list(self.warnings),
            "explanation": list(self.explanation),
        }
