"""Time against size for each family, on logarithmic axes, as one self-contained SVG."""
import math
from collections.abc import Iterator

from decisions import Point
from measure import Cost

COLUMNS: int = 4
PANEL: int = 230
LEFT, TOP, SIDE = 50, 30, 165
SHORTEST_MS: float = 0.01
TICKS: dict[float, str] = {0.01: "10 µs", 1: "1 ms", 100: "0.1 s", 10_000: "10 s"}
# Each line's colour and dashes. The colours stay apart under colour blindness.
STYLES: dict[str, tuple[str, str]] = {
    "setcert, solving and checking": ("#0072b2", "none"),
    "setcert, checking alone": ("#0072b2", "2 3"),
    "setcert, from SMT-LIB": ("#009e73", "7 3"),
    "cvc5, solving": ("#d55e00", "none"),
}


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{words}</text>'


def line(points: list[tuple[float, float]], colour: str, dashes: str = "none") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="1.5" stroke-dasharray="{dashes}"/>'


def panel(name: str, points: list[Point], longest_ms: float) -> Iterator[str]:
    def x(size: int) -> float:
        return LEFT + SIDE * math.log(size / points[0].size) / math.log(points[-1].size / points[0].size)

    def y(milliseconds: float) -> float:
        return TOP + SIDE * math.log(longest_ms / max(milliseconds, SHORTEST_MS)) / math.log(longest_ms / SHORTEST_MS)

    yield text(LEFT + SIDE / 2, TOP - 12, f'<tspan font-weight="bold">{name}</tspan>')
    for tick, label in TICKS.items():
        yield line([(LEFT, y(tick)), (LEFT + SIDE, y(tick))], "#ddd") + text(LEFT - 6, y(tick) + 4, label, "end")
    yield from (text(x(point.size), TOP + SIDE + 16, str(point.size)) for point in points)
    for index, (colour, dashes) in enumerate(STYLES.values()):
        places, is_checking = [], index == 1
        for point in points:
            cost: Cost | None = [point.native, point.native, point.smtlib, point.cvc5][index]
            if cost and cost.is_decided:
                time = sum(answer.check_ms for answer in cost.answers) if is_checking else cost.total_ms
                places.append((x(point.size), y(time)))
            elif cost and not is_checking:
                # Time-outs coincide, so their marks are set apart.
                yield text(x(point.size) + 5 * (index - 2), y(cost.total_ms) + 5, f'<tspan fill="{colour}" font-size="18">×</tspan>')
        yield line(places, colour, dashes)
        yield from (f'<circle cx="{cx:.1f}" cy="{cy:.1f}" r="2.5" fill="{colour}"/>' for cx, cy in places)


def legend() -> Iterator[str]:
    for row, (label, style) in enumerate(STYLES.items()):
        yield line([(10, 60 + 22 * row), (38, 60 + 22 * row)], *style) + text(44, 64 + 22 * row, label, "start")
    yield text(24, 152, "×") + text(44, 152, "left open", "start")


def svg(series: dict[str, list[Point]]) -> str:
    costs = [cost for points in series.values() for point in points for cost in (point.native, point.smtlib, point.cvc5)]
    longest_ms = max(*TICKS, *(cost.total_ms for cost in costs if cost))
    panels = [*(panel(name, points, longest_ms) for name, points in series.items()), legend()]
    width, height = PANEL * COLUMNS, PANEL * math.ceil(len(panels) / COLUMNS)
    groups = "".join(
        f'<g transform="translate({PANEL * (index % COLUMNS)},{PANEL * (index // COLUMNS)})">{"".join(parts)}</g>\n'
        for index, parts in enumerate(panels)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">\n'
        f'<title>Time against size</title><rect width="100%" height="100%" fill="white"/>\n{groups}</svg>\n'
    )
