"""Shortcuts for the tests that call a solver's parts directly."""

from vobench.core.instance import Instance


def encode(graph, problem):
    return Instance(graph, problem).encoding
