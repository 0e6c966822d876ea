"""What the SVG and PDF writers share: runs of like shapes, and the lines of a hatching."""

from collections.abc import Iterator

from bahnhofsplan.sheets.drawing.shapes import Figure, Hatch, Page, Picture, Point, Text


def batches(page: Page, *, by_tag: bool) -> Iterator[list[Figure] | Text | Picture]:
    """The page's shapes in order, with neighbours that can form one path in one list."""
    batch: list[Figure] = []
    for shape in page.shapes:
        if isinstance(shape, Text | Picture):
            if batch:
                yield batch
                batch = []
            yield shape
            continue
        style = shape.style
        # In one path, an outline would show through the fill that should cover it.
        covers = style.fill and style.stroke and style.fill != style.stroke
        if batch and (covers or style != batch[0].style or (by_tag and shape.tag != batch[0].tag)):
            yield batch
            batch = []
        batch.append(shape)
    if batch:
        yield batch


def hatch_lines(hatch: Hatch, spacing: float, size: float) -> Iterator[tuple[Point, Point]]:
    """Lines that cover a square of this size at the origin, and repeat every `spacing`."""
    count = int(size / spacing) + 2
    near, far = -spacing, count * spacing
    for step in range(-count, count + 1):
        offset = step * spacing
        if hatch in ("falling", "cross"):
            yield (near + offset, near), (far + offset, far)
        if hatch in ("rising", "cross"):
            yield (far + offset, near), (near + offset, far)
        if hatch == "horizontal" and step >= 0:
            yield (near, offset + spacing / 2), (far, offset + spacing / 2)
        if hatch == "vertical" and step >= 0:
            yield (offset + spacing / 2, near), (offset + spacing / 2, far)
