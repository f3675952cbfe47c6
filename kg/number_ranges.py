"""Runs of engine or car numbers, both ends included."""

from collections.abc import Collection

Ranges = Collection[tuple[int, int]]


def within(number: float | None, ranges: Ranges) -> bool:
    return number is not None and any(first <= number <= last for first, last in ranges)


def overlap(some: Ranges, others: Ranges) -> bool:
    return any(first <= high and low <= last for first, last in some for low, high in others)
