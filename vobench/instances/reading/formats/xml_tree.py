"""XML as a tree, with no entity or DTD ever expanded or fetched."""

import re
from xml.etree.ElementTree import Element
from xml.parsers.expat import errors

from vobench.instances.reading.parsed import BadFile
from vobench.instances.reading.source import Source

_ENDS_EARLY = errors.codes[errors.XML_ERROR_NO_ELEMENTS], errors.codes[errors.XML_ERROR_UNCLOSED_TOKEN]


def only_graph(source: Source) -> tuple[Element, Element]:
    """(the root, its one <graph>), with tags that have no namespace."""
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", source.text, flags=re.IGNORECASE))
    except DefusedXmlException:
        raise BadFile("the file declares XML entities, which are never expanded or fetched. Remove them.") from None
    except ElementTree.ParseError as error:
        if error.code in _ENDS_EARLY:
            raise BadFile(f"the XML ends early, so it may be truncated ({error}).", error.position[0]) from None
        raise BadFile(f"the XML is malformed ({error}).", error.position[0]) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if len(graphs := root.findall("graph")) != 1:
        raise BadFile(f"expected one <graph> in GraphML or GEXF, and found {len(graphs)} in <{root.tag}>.")
    if any(node.get("id") is None for node in graphs[0].iter("node")):
        raise BadFile("a <node> has no id.")
    return root, graphs[0]
