"""One small tree in several forms."""

EXPECTED = {
    ("top",): 0,
    ("top", "a"): 3,
    ("top", "b"): 0,
    ("top", "b", "c"): 1,
    ("top", "b", "d"): 2,
}
COLUMNS = {
    "id": [4, 1, 2, 3, 5],
    "parent": [3, None, 1, 1, 3],
    "name": ["c", "top", "a", "b", "d"],
    "size": [1, None, 3, None, 2],
}
RECORDS = [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)]
B = {"name": "b", "children": [{"name": "c", "value": 1}, {"name": "d", "value": 2}]}


def by_path(tree):
    return {tree.path(node): tree.weights[node] for node in range(len(tree))}
