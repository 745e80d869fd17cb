"""Open a graph file, and hand it to the reader of its kind."""

import bz2
import codecs
import gzip
import io
import re
import warnings
import zlib
from contextlib import suppress
from pathlib import Path
from typing import get_args

import networkx as nx

from bikemeet.city.data_warning import DataWarning
from bikemeet.networks.files import edge_lists, matrices
from bikemeet.networks.files.account import Account, Layout
from bikemeet.networks.files.documents import document_kind, read_document
from bikemeet.networks.files.matrix_market import read_matrix_market
from bikemeet.networks.files.rows import split_rows
from bikemeet.networks.graphs import Graph

_MAX_BYTES = 500_000_000
_KINDS = "an edge list, a matrix or GraphML"


def read_graph(
    path: str | Path,
    *,
    directed: bool = False,
    weight: str | None = "weight",
    header: bool | None = None,
    read_as: Layout | None = None,
) -> Graph:
    """Read a graph from a file, whose kind is known by its content.

    It may be an edge list, an adjacency matrix or list, Matrix Market, GraphML, GEXF, GML,
    Pajek, graph6 or networkx's JSON, plain or packed by gzip or bzip2.

    Parameters
    ----------
    path
        The file.
    directed
        Read each edge of a list as one way. Other kinds say for themselves, and a matrix is
        directed, from row to column, unless it is symmetric.
    weight
        The attribute or column that holds the weights; a column may be given by its number from
        "1". If an edge list has no "weight", the first measure after the nodes is taken. With
        None, every edge weighs 1.
    header
        Whether an edge list's first line names its columns; by default this is worked out.
    read_as
        "edges", "matrix" or "adjlist", for lines that could be more than one of these.

    Returns
    -------
    networkx.Graph
        Its nodes are text and each edge has a ``weight``. ``graph.graph["read_as"]`` says in
        words how the file was read.

    Raises
    ------
    NetworkError
        If the file is missing, damaged or not understood.

    Warns
    -----
    DataWarning
        For each guess that would change the graph if it were wrong.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "edges.csv").write_text(",u,v\\n0,a,b\\n1,b,c", encoding="utf-8")
    ...     graph = read_graph(Path(folder, "edges.csv"))
    >>> list(graph.edges)
    [('a', 'b'), ('b', 'c')]
    >>> graph.graph["read_as"]
    "an edge list: undirected; a header; nodes in column 'u' and column 'v'; no weights"
    """
    account = Account(Path(path), directed, weight, header, read_as)
    graph = read_file(account)
    for message in account.warnings:
        warnings.warn(message, DataWarning, stacklevel=2)
    return graph


def read_file(account: Account) -> Graph:
    """Read a graph as ``read_graph`` does, but leave the warnings in the account."""
    if account.read_as not in (None, *get_args(Layout)):
        raise account.refusal(f"read_as is one of {get_args(Layout)}, not {account.read_as!r}.")
    content = _content(account)
    if kind := document_kind(content, account):
        graph = read_document(kind, content, lambda: _decode(content, account), account)
    else:
        graph = _read_lines(_decode(content, account), account)
    if not graph.size():
        raise account.refusal("there is no edge in it. Put two nodes on each line.")
    facts = ["directed" if graph.is_directed() else "undirected", *account.facts]
    graph.graph["read_as"] = f"{account.kind}: {'; '.join(facts)}"
    return graph


def _read_lines(text: str, account: Account) -> Graph:
    if re.match(r"\s*<[?!a-zA-Z][^,;\t]*>\s*(<|$)", text[:2000], re.MULTILINE):
        raise account.refusal(f"this is XML or a web page, and no graph. Name {_KINDS}.")
    table = split_rows(text, account)
    if re.match(r"\s*%+ ?MatrixMarket", text[:2000], re.IGNORECASE):
        return read_matrix_market(table, account)
    if not table.rows:
        return nx.Graph()
    layout = account.read_as
    if layout == "adjlist" or (not layout and edge_lists.is_adjacency_list(table, account)):
        return edge_lists.read_adjacency_list(table, account)
    if layout != "edges" and (grid := matrices.find_grid(table, account)):
        return matrices.read_grid(grid, account)
    return edge_lists.read_edges(table, account)


def _content(account: Account) -> bytes:
    try:
        with account.path.open("rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise account.refusal(f"{error.strerror}. Name {_KINDS}.") from None
    if packing := re.match(rb"(\x1f\x8b)|BZh\d1AY", content):
        packed = io.BytesIO(content)
        try:
            with gzip.open(packed) if packing[1] else bz2.open(packed) as stream:
                content = stream.read(_MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise account.refusal("this packed file is damaged. Get it again.") from None
    if len(content) > _MAX_BYTES:
        raise account.refusal(f"this is beyond the limit of {_MAX_BYTES // 10**6} MB.")
    return content


def _decode(content: bytes, account: Account) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE))
    for encoding in ["utf-32", "utf-16"] if wide else ["utf-8-sig", "cp1252"]:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := content.decode(encoding)):
                if encoding == "cp1252":
                    account.doubt("this is read as Windows-1252. If names look odd, use UTF-8.")
                # Old DOS tools end a file with Ctrl-Z.
                return re.sub(r"\r\n?", "\n", text).removesuffix("\x1a")
    raise account.refusal(f"this is not text. Save it as {_KINDS}, in UTF-8.")
