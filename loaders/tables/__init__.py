"""One table model for every layout: pipes, tabs, leaders and lists."""

from loaders.tables.assembly import read_tables

__all__ = ["read_tables"]
