"""In which layers a path passes its cells."""

from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, UP, Steps
from engine.dp.models.contract import Move
from engine.dp.table.table import Table
from engine.dp.table.traceback import Node, optimal_moves

Cell = tuple[int, int]


def cells_in_layer(table: Table, cells: list[Cell], steps: Steps, layer: int, job: Job) -> list[Cell]:
    """Those cells of an optimal path whose value in `layer` the path itself gives."""
    values = table.reader(job)
    columns_before = {cell: count for count, cell in enumerate(cells)}

    def follows_the_path(node: Node, move: Move) -> bool:
        source = columns_before.get((node[0] - move.rows, node[1] - move.columns))
        if source is None or move.is_start:
            return source == 0
        passed = steps[source : columns_before[node[:2]]].tolist()
        if move.phase is not None:
            return passed == [UP] * move.rows_before_pair(table.problem.pair_height) + [DIAGONAL]
        return passed == [DIAGONAL] if move.paired else DIAGONAL not in passed

    # Tied moves may follow the same columns for a while and then fail, so each node remembers the way to it.
    end = (*cells[-1], 0)
    came_from: dict[Node, tuple[Node, Move] | None] = {end: None}
    waiting = [end]
    while (node := waiting.pop())[:2] != cells[0]:
        for move in optimal_moves(table, values, node):
            source = node[0] - move.rows, node[1] - move.columns, move.layer
            if source not in came_from and follows_the_path(node, move):
                came_from[source] = node, move
                waiting.append(source)

    visited = [cells[0]] if node[2] == layer else []
    while later := came_from[node]:
        node, move = later
        # A gap's last cell is passed in its own layer and in the best one, by the same move.
        here = optimal_moves(table, values, (*node[:2], layer))
        if node[2] == layer or any(each[1:] == move[1:] for each in here):
            visited.append(node[:2])
    return visited
