"""Figures and tables as Markdown."""
import re
from collections.abc import Iterable, Sequence

ABSENT: str = "–"


def figure(value: float | None) -> str:
    """Two significant digits, or all those before the point."""
    if value is None:
        return ABSENT
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}" if value >= 0.001 else "0"


def literal(text: str) -> str:
    """A file's name, which must not turn into markup or reach a terminal as a control code."""
    return re.sub(r"[^\w .-]", lambda match: f"&#{ord(match[0])};", text)


def table(heading: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [columns, ["---", *["--:"] * (len(columns) - 1)], *rows]
    return f"### {heading}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)
