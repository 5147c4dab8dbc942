"""A table of traffic, whose cells may hold whole matrices, as the library's readers take it."""

from typing import Any, TypeAlias

from routesim import _core
from routesim._tables import MatrixSource, columns_of, is_path, matrix_of, table_of_columns

TrafficSource: TypeAlias = tuple[_core.Table, dict[str, MatrixSource]]


def traffic_of(given: Any, unit: str | None = None) -> TrafficSource | None:
    """The table with a name in place of each matrix, and the matrices by those names.

    A path gives nothing, since it goes to the library as a flag.
    """
    if given is None or is_path(given):
        return None
    matrices: dict[str, MatrixSource] = {}
    names: dict[int, str] = {}  # so that a matrix which several periods share is read once

    def name_of(cell: Any, line: int) -> Any:
        if not _is_matrix(cell):
            return cell
        name = names.setdefault(id(cell), f"the matrix in line {line} of traffic")
        if name not in matrices and (matrix := matrix_of(name, cell, unit)):
            matrices[name] = matrix
        return name

    columns = [
        (heading, [name_of(cell, line) for line, cell in enumerate(cells, 2)])
        for heading, cells in columns_of("traffic", given, "from")
    ]
    return table_of_columns("traffic", columns), matrices


def _is_matrix(cell: Any) -> bool:
    return (
        isinstance(cell, list | tuple) or getattr(cell, "ndim", 0) > 0 or hasattr(cell, "columns")
    )
