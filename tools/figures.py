"""figures.py FOLDER: draws the figures of docs/idea.md as SVG files. A test keeps docs/figures equal to them."""

import math
import sys
from collections.abc import Iterable
from pathlib import Path
from xml.sax.saxutils import escape

Point = tuple[float, float]

INK, FAINT, BLUE, ORANGE, GREEN = "#1f2933", "#9aa5b1", "#2f6fb2", "#c9611a", "#2e8555"

# The running example: three jobs on two machines, and their optimal times for the sum of weight × C².
WEIGHTS = (3, 3, 2)
MULTIPLIER = 72 / 5
OPTIMUM = (2, MULTIPLIER / (2 * WEIGHTS[1]), MULTIPLIER / (2 * WEIGHTS[2]))


class Figure:
    """A drawing in the coordinates of its subject: `corner` is its top left, and `scale` the pixels of one unit."""

    def __init__(self, title: str, size: tuple[int, int], corner: Point, scale: Point) -> None:
        self.corner, self.scale = corner, scale
        self.parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" role="img" '
            f'font-family="sans-serif" font-size="14"><title>{escape(title)}</title>',
            '<rect width="100%" height="100%" fill="white"/>',
        ]

    def pixel(self, point: Point) -> Point:
        return (point[0] - self.corner[0]) * self.scale[0], (self.corner[1] - point[1]) * self.scale[1]

    def line(self, points: Iterable[Point], colour: str = INK, fill: str = "none", dashed: bool = False) -> None:
        path = " ".join("{:.1f},{:.1f}".format(*self.pixel(point)) for point in points)
        dashes = ' stroke-dasharray="5 4"' if dashed else ""
        self.parts.append(f'<polyline points="{path}" stroke="{colour}" stroke-width="1.8" fill="{fill}"{dashes}/>')

    def dot(self, point: Point, colour: str = INK, radius: int = 4) -> None:
        x, y = self.pixel(point)
        self.parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{colour}"/>')

    def text(self, point: Point, words: str, colour: str = INK, anchor: str = "middle") -> None:
        x, y = self.pixel(point)
        self.parts.append(
            f'<text x="{x:.1f}" y="{y + 5:.1f}" fill="{colour}" text-anchor="{anchor}">{escape(words)}</text>'
        )

    def arc(self, start: float, end: float, height: float, label: str, colour: str) -> None:
        """An arrow between two nodes on the x axis, which bows out to `height`."""

        def at(t: float) -> Point:
            return start + (end - start) * t, height * math.sin(math.pi * t)

        self.line([at(k / 50) for k in range(51)], colour)
        tip, back = at(0.5), -9 / self.scale[0] * math.copysign(1, end - start)
        wing = 5 / self.scale[1]
        self.line([(tip[0] + back, height + wing), tip, (tip[0] + back, height - wing)], colour, fill=colour)
        self.text((tip[0], height + math.copysign(16 / self.scale[1], height)), label, colour)

    def svg(self) -> str:
        return "\n".join([*self.parts, "</svg>\n"])


def polyhedron() -> Figure:
    figure = Figure("P¹ for three jobs on two machines", (560, 380), (0.3, 5.35), (105, 105))
    figure.line([(2, 5.2), (2, 4), (3, 3), (5.2, 5.2)], BLUE, fill="#e3eefa")
    figure.line([(1.1, 5.2), (1.1, 2.2), (5.3, 2.2)], FAINT)
    for k in range(2, 6):
        figure.text((k, 2.05), str(k))
    for k in range(3, 6):
        figure.text((0.97, k), str(k))
    figure.text((3.5, 1.88), "C₂")
    figure.text((0.6, 3.7), "C₃")
    cost = WEIGHTS[1] * OPTIMUM[1] ** 2 + WEIGHTS[2] * OPTIMUM[2] ** 2
    xs = [1.3 + k / 25 for k in range(49)]
    figure.line([(x, math.sqrt((cost - WEIGHTS[1] * x * x) / WEIGHTS[2])) for x in xs], ORANGE, dashed=True)
    figure.text((3.3, 2.45), "all cost 276/5", ORANGE, "start")
    figure.text((3.2, 4.7), "these times can be met", BLUE)
    figure.text((1.93, 4.85), "C₂ ≥ 2", BLUE, "end")
    figure.text((4.2, 4.0), "C₂ ≤ C₃", BLUE, "start")
    figure.text((2.65, 3.13), "C₂ + C₃ ≥ 6", BLUE, "end")
    figure.dot((2, 4))
    figure.text((2.1, 4.08), "(2, 4) costs 56", INK, "start")
    figure.dot(OPTIMUM[1:], ORANGE)
    figure.text((2.5, 3.68), "(12/5, 18/5)", ORANGE, "start")
    figure.dot((3, 3))
    figure.text((3.12, 2.93), "(3, 3) costs 57", INK, "start")
    return figure


def window() -> Figure:
    figure = Figure("Why the last two times add up to 6", (560, 190), (-0.85, 2.75), (115, 48))
    first, second, third = OPTIMUM
    pieces = [(1, 1, 0, first), (2, 1, first, second), (2, 0, 0, third - 2), (3, 0, third - 2, third)]
    for job, row, start, end in pieces:
        box = [(start, row + 0.1), (end, row + 0.1), (end, row + 0.9), (start, row + 0.9), (start, row + 0.1)]
        figure.line(box, "white", fill=(GREEN, BLUE, ORANGE)[job - 1])
        figure.text(((start + end) / 2, row + 0.5), f"job {job}", "white")
    for row in 0, 1:
        figure.text((-0.08, 1.5 - row), f"machine {row + 1}", anchor="end")
    for time, label in (second, "C₂ = 12/5"), (third, "C₃ = 18/5"):
        figure.line([(time, -0.05), (time, 2.1)], dashed=True)
        figure.text((time, 2.35), label)
    figure.text(((second + third) / 2, 1.5), "only one job left", FAINT)
    figure.line([(0, -0.05), (3.9, -0.05)], FAINT)
    for time in range(4):
        figure.text((time, -0.35), str(time))
    figure.text((1.8, -0.85), "6 units of work fit in a row of length C₂ and a row of length C₃")
    return figure


def network() -> Figure:
    figure = Figure("The flow network for five jobs on three machines", (560, 300), (2.45, 3.5), (180, 58))
    machines, times = 3, (3, 3, 5, 5, 5)
    jobs = len(times)
    for place, height in (2, 0.35), (3, 2.9), (4, 2.1), (5, 0.35):
        tail, head = max(place - 1, machines), min(place + machines - 1, jobs)
        figure.arc(tail, head, height, f"place {place}: {times[place - 1] - place}", BLUE)
    for last in range(machines + 1, jobs + 1):
        slack = sum(times[last - machines : last]) - last * machines
        figure.arc(last, last - 1, -0.8, f"slack of window {last}: {slack}", ORANGE)
    for node in range(machines, jobs + 1):
        figure.dot((node, 0), INK, 15)
        figure.text((node, 0), str(node), "white")
    figure.text((2.88, 0), "3 enter", anchor="end")
    figure.text((5.12, 0), "3 leave", anchor="start")
    return figure


def certificate() -> Figure:
    figure = Figure("Each cost lies above a line of slope 72/5", (560, 320), (0.9, 53), (135, 5))
    figure.line([(1.4, 51), (1.4, 0), (4.7, 0)], FAINT)
    for time in range(2, 5):
        figure.text((time, -3), str(time))
    for cost in range(10, 51, 10):
        figure.text((1.33, cost), str(cost), anchor="end")
    figure.text((3, -7.5), "completion time")
    for job, colour, anchor, last in (1, BLUE, "12/5", 4.0), (2, ORANGE, "18/5", 4.7):
        weight, at = WEIGHTS[job], OPTIMUM[job]
        figure.line([(x, weight * x * x) for x in (1.4 + (last - 1.4) * k / 40 for k in range(41))], colour)
        figure.line([(x, weight * at * at + MULTIPLIER * (x - at)) for x in (at - 1, at + 1.1)], colour, dashed=True)
        figure.dot((at, weight * at * at), colour)
        figure.text((last + 0.04, weight * last * last + 1), f"{weight}C²", colour, "start")
        side = -1 if job == 1 else 1
        figure.text(
            (at + side * 0.05, weight * at * at - side * 2.5),
            f"anchor {anchor}",
            colour,
            "start" if side > 0 else "end",
        )
    return figure


if __name__ == "__main__":
    for draw in polyhedron, window, network, certificate:
        Path(sys.argv[1], f"{draw.__name__}.svg").write_text(draw().svg(), encoding="utf-8")
