"""The steps that ``facet`` adds to a scatterplot's pipeline."""

from dataclasses import replace

from ..base.cache import Cache
from ..base.options import Options
from .groups import groups_of, with_all_digits
from .picture import ScatterPicture
from .rows import ScatterRows
from .scene import with_facets


def with_groups(rows: ScatterRows, options: Options) -> ScatterRows:
    name = options["facet"]
    if name is None:
        return rows
    if rows.engine is not None:
        from .lazy_groups import groups_in_engine

        return replace(rows, groups=groups_in_engine(rows, name, options["weight"] is not None))
    column = with_all_digits(rows.table.column(name, "facet"))
    groups = groups_of(column, rows.of_shown(column.values), rows.problem, rows.weights)
    return replace(rows, groups=groups)


def compared(picture: ScatterPicture, cache: Cache) -> ScatterPicture:
    """With the differences between its groups, and their panels."""
    from ...models.clustering.differences import compare_groups

    rows = picture.rows
    result = picture.clusters
    groups = rows.groups
    assert groups is not None
    found = cache.get("differences", (result, groups), lambda: compare_groups(result, groups.cells))
    scene = cache.get(
        "panels",
        (picture.scene, found),
        lambda: with_facets(picture.scene, rows, result, picture.outliers, found),
    )
    return replace(picture, scene=scene, differences=found)


def settled_group(
    picture: ScatterPicture, options: Options, given: Options, current: Options
) -> str | None:
    """The label of ``facet_group``. One that was chosen earlier goes when its group does."""
    groups = picture.rows.groups
    value = options["facet_group"]
    if given.get("facet_group") is None:
        stays = groups and options["facet"] == current["facet"] and value in groups.labels
        return value if stays else None
    if groups is None:
        raise ValueError(f"facet_group needs groups; found {value!r}, but no column as facet=.")
    return groups.label_of(value)
