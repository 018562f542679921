"""Finding the cycles among broader terms."""

from collections.abc import Iterator


def cycles_in(graph: dict[int, set[int]]) -> Iterator[list[int]]:
    """The strong components, by Tarjan's algorithm without recursion: a hierarchy may be deeper than Python's stack."""
    order: dict[int, int] = {}
    lowest: dict[int, int] = {}
    unplaced: list[int] = []
    for root in graph:
        walk = [] if root in order else [(root, iter(graph[root]))]
        while walk:
            node, neighbours = walk[-1]
            if node not in order:
                order[node] = lowest[node] = len(order)
                unplaced.append(node)
            if (unseen := next((found for found in neighbours if found not in order), None)) is not None:
                walk.append((unseen, iter(graph.get(unseen, ()))))
                continue
            walk.pop()
            lowest[node] = min([lowest[node], *(lowest[found] for found in graph.get(node, ()) if found in lowest)])
            if lowest[node] == order[node]:
                component = []
                while node in lowest:
                    component.append(unplaced.pop())
                    del lowest[component[-1]]
                if len(component) > 1:
                    yield component
