"""Reading and writing XML."""

import re
from contextlib import suppress
from typing import Any

from core.problems import Invalid
from core.tables.decoding import decode
from core.tables.errors import TableError

ATOM = "http://www.w3.org/2005/Atom"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
DECLARATION = re.compile(r"\s*(<\?xml\s[^>]*\?>)?")


def read_xml(content: bytes) -> Any:
    """Parse XML safely: no entities, no document type and no network access."""
    from lxml import etree

    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    root: Any
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        root = None
        # An editor may have added a blank line, or saved it in an encoding that it does not
        # declare.
        with suppress(TableError, etree.XMLSyntaxError):
            root = etree.fromstring(DECLARATION.sub("", decode(content)[0], count=1), parser)
        if root is None:
            raise Invalid(f"This is not well-formed XML: {error.msg}.") from None
    if root.getroottree().docinfo.doctype:
        raise Invalid("This XML has a DOCTYPE, which could load other files. Remove the DOCTYPE.")
    return root


class Writer:
    """Makes elements in one namespace. A child that is None is left out."""

    def __init__(self, namespace: str) -> None:
        from lxml.builder import ElementMaker

        self._make = ElementMaker(namespace=namespace, nsmap={None: namespace})

    def __call__(self, tag: str, *children: Any, **attributes: str) -> Any:
        kept = [
            NOT_IN_XML.sub(" ", each) if isinstance(each, str) else each
            for each in children
            if each is not None
        ]
        return self._make(tag, *kept, **attributes)

    def optional(self, tag: str, text: str) -> Any:
        return self(tag, text) if text else None


def as_document(root: Any) -> bytes:
    from lxml import etree

    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
