"""A map from each name to a list of names, in YAML."""

import re

from vobench.instances.reading.formats.dependencies import listed_under_keys
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, check_counts
from vobench.instances.reading.source import Source

_LIST = re.compile(r"[^#%][^:]*:\s+\[.*|\s*- .*")
_OTHER_LINE = re.compile(r"[^:]+:(\s.*)?|\s*(#.*)?|---|\.\.\.")


def has_lists(source: Source) -> bool:
    lines = source.head(200).lines
    others = [text for text in lines if not _LIST.fullmatch(text)]
    return len(others) < len(lines) and all(map(_OTHER_LINE.fullmatch, others))


def yaml_map(source: Source) -> ParsedGraph:
    """Names stay as typed: `no` and `007` are text."""
    import yaml

    try:
        root = yaml.compose(source.text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        raise BadFile(f"this is not valid YAML: {' '.join(str(error).split())[:200]}") from None
    if not isinstance(root, yaml.MappingNode):
        raise BadFile("expected a map from each name to a list of names.")
    lists = {}
    for key, value in root.value:
        line = key.start_mark.line + 1
        items = [] if value.value in ("", "~", "null") else value.value
        if isinstance(items, str) or not all(
            isinstance(node, yaml.ScalarNode) and node.value for node in (key, *items)
        ):
            raise BadFile("expected a name and a list of names.", line)
        if key.value in lists:
            raise BadFile(f"the key {key.value[:40]!r} comes twice.", line)
        lists[key.value] = items
    check_counts(len(lists), sum(map(len, lists.values())))  # aliases can repeat a long list
    arcs = [Arc(name, node.value, 1, node.start_mark.line + 1) for name, items in lists.items() for node in items]
    return listed_under_keys(source, lists, arcs, "yaml")
