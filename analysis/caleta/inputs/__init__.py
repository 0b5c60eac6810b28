"""Read input files, and check their columns and ranges once, on entry."""

from caleta.inputs._schema import Column, Rule, Schema, adjacent_classes

__all__ = ["Column", "Rule", "Schema", "adjacent_classes"]
