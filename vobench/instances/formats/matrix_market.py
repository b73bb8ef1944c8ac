"""Matrix Market, through scipy once the size and the entries are known to be sound."""

import io

from vobench.instances.formats.listing import (
    Arc,
    BadFile,
    Listing,
    check_counts,
    check_promise,
    need_fields,
    number,
    vertex,
    whole,
)
from vobench.instances.formats.source import Source


def matrix_market(source: Source) -> Listing:
    from scipy import io as scipy_io
    from scipy import sparse

    banner = source.text.lstrip().partition("\n")[0].lower().split()
    rows = list(source.rows())
    if len(banner) != 5 or not banner[0].endswith("%matrixmarket") or not rows:
        raise BadFile("expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY' and then the size.", 1)
    (header, *entries), (layout, field, symmetry) = rows, banner[2:]
    if field == "complex":
        raise BadFile("complex numbers cannot be weights.", 1)
    sparse_layout = layout == "coordinate"
    need_fields(header, 2 + sparse_layout, 2 + sparse_layout, "the size of the matrix")
    n, columns, *listed = (whole(cell, header.line) for cell in header.cells)
    dense = {"general": n * n, "symmetric": n * (n + 1) // 2}.get(symmetry, n * (n - 1) // 2)
    check_counts(n, count := listed[0] if listed else dense, header.line)
    if n != columns:
        raise BadFile(f"the matrix is {n} × {columns}, but a graph's must be square.", header.line)
    check_promise(count, len(entries), "entries", len(source.lines))

    # scipy is given each entry's rank as its value, so that integers stay exact and keep their line.
    values, ranked = [], [f"%%MatrixMarket matrix {layout} integer {symmetry}", " ".join(header.cells)]
    for rank, row in enumerate(entries, 1):
        width = 2 * sparse_layout + (field != "pattern")
        need_fields(row, width, width, f"an entry of {width} numbers")
        values.append(1 if field == "pattern" else number(row.cells[-1], row.line))
        ranked.append(
            " ".join(map(str, [*(vertex(cell, n, row.line) for cell in row.cells[: 2 * sparse_layout]), rank]))
        )
    try:
        ranks = sparse.coo_array(scipy_io.mmread(io.BytesIO("\n".join([*ranked, ""]).encode())))
    except ValueError as error:
        raise BadFile(str(error)) from None
    arcs = [
        Arc(u + 1, v + 1, values[abs(rank) - 1] * (1 if rank > 0 else -1), entries[abs(rank) - 1].line)
        for u, v, rank in zip(ranks.row.tolist(), ranks.col.tolist(), ranks.data.tolist(), strict=True)
    ]
    return Listing(range(1, n + 1), arcs, directed=True, matrix=True)
