"""Read XML, such as a feed of stations or KML, into the lists and objects that JSON gives."""

import re
from collections import defaultdict
from typing import Any
from xml.etree import ElementTree

from bikemeet_ingest.files.discovery import File

_OPENING = re.compile(rb"(\xef\xbb\xbf)?\s*<(\?xml|kml|stations|markers)\b")
_KML_POINT = re.compile(r"(-?[\d.]+), ?(-?[\d.]+)(,[-\d. ]+)?")


def is_xml(file: File) -> bool:
    with file.path.open("rb") as stream:
        return file.suffix in (".xml", ".kml") or bool(_OPENING.match(stream.read(100)))


def xml_document(content: bytes) -> Any:
    """Make an element an object of its attributes and children; those of one tag are a list.

    >>> xml_document(b'<all><station id="7"><name>Quay</name></station><station id="8"/></all>')
    {'station': [{'id': '7', 'name': 'Quay'}, {'id': '8'}]}
    """
    if b"<!ENTITY" in content:
        raise ValueError("it declares entities")  # which could expand without bound
    return _node(ElementTree.fromstring(content.strip()))


def _node(element: ElementTree.Element) -> Any:
    text = (element.text or "").strip()
    if not len(element) and (text or not element.attrib):
        return text
    children = defaultdict(list)
    for child in element:
        tag = child.tag.rpartition("}")[2]
        point = _KML_POINT.fullmatch((child.findtext("{*}coordinates") or "").strip())
        if tag == "Point" and point:
            children["lon"], children["lat"] = [point[1]], [point[2]]
        elif tag == "ExtendedData":
            for field in child.iterfind(".//*[@name]"):
                children[field.attrib["name"]] = ["".join(field.itertext()).strip()]
        else:
            children[tag].append(_node(child))
    return element.attrib | {tag: x if len(x) > 1 else x[0] for tag, x in children.items()}
