"""Typed facts, read from a book's tables, lists and sentences.

A reader is any module of this package with a function `read(context) -> Iterable[Fact]`.
Adding the module registers it.
"""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from loaders.fact import Fact
    from loaders.facts.context import Context
    from loaders.places import Gazetteer
    from loaders.records import Outline, Table


def readers() -> list[Callable[[Context], Iterable[Fact]]]:
    """The `read` function of each reader module, in the order of the modules' names."""
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    modules = (importlib.import_module(f"{__name__}.{name}") for name in names)
    return [module.read for module in modules if hasattr(module, "read")]


def read_facts(outline: Outline, tables: tuple[Table, ...], gazetteer: Gazetteer) -> tuple[Fact, ...]:
    """Every fact of a book, once each and in the book's order, with the doubtful ones marked."""
    from loaders.facts.context import Context
    from loaders.facts.doubt import mark_suspects
    from loaders.facts.lines_of_road import on_own_lines

    context = Context(outline, tables, gazetteer)
    facts = dict.fromkeys(fact for read in readers() for fact in read(context))
    return mark_suspects(on_own_lines(context, sorted(facts, key=lambda fact: fact.span)))
