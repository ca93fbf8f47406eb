"""Shows a result as text in a terminal, and as HTML in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

MOST_ROWS_IN_TEXT = 40
MOST_OPEN_ROWS = 25
LEFT = 'style="text-align: left"'


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    folded_as: str = ""
    """If given, a notebook shows only this until it is clicked, and text leaves the table out."""

    def text(self) -> str:
        shown = [self.header, *self.rows[:MOST_ROWS_IN_TEXT]]
        widths = [max(map(len, column)) for column in zip(*shown)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in shown]
        if len(self.rows) > MOST_ROWS_IN_TEXT:
            lines.append(f"and {len(self.rows) - MOST_ROWS_IN_TEXT} more")
        return "\n".join(lines)

    def html(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            inside = "".join(f"<{tag} {LEFT}>{escape(cell)}</{tag}>" for cell in cells)
            return f"<tr>{inside}</tr>"

        def table(rows: Sequence[Sequence[str]]) -> str:
            body = "".join(row("td", cells) for cells in rows)
            return f"<table><thead>{row('th', self.header)}</thead><tbody>{body}</tbody></table>"

        def folded(summary: str, rows: Sequence[Sequence[str]]) -> str:
            return f"<details><summary>{escape(summary)}</summary>{table(rows)}</details>"

        if self.folded_as:
            return folded(self.folded_as, self.rows)
        rest = self.rows[MOST_OPEN_ROWS:]
        more = folded(f"{len(rest)} more", rest) if rest else ""
        return table(self.rows[:MOST_OPEN_ROWS]) + more


class Displayed(ABC):
    """A headline, followed by lines and tables. An empty table is left out."""

    @abstractmethod
    def _headline(self) -> str:
        ...

    @abstractmethod
    def _body(self) -> Sequence[str | Table]:
        ...

    def _colour(self) -> str:
        return "inherit"

    def __repr__(self) -> str:
        lines = [self._headline()]
        for part in self._body():
            if isinstance(part, str):
                lines.append(part)
            elif part.rows and not part.folded_as:
                lines.append(part.text())
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        parts = [f'<p><b style="color: {self._colour()}">{escape(self._headline())}</b></p>']
        for part in self._body():
            if isinstance(part, str):
                parts.append(f"<p>{escape(part)}</p>")
            elif part.rows:
                parts.append(part.html())
        return without_mathematics("".join(parts))


def without_mathematics(html: str) -> str:
    """Keeps MathJax from reading the $ of a process."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def labelled(label: str, lines: Sequence[str]) -> list[str]:
    return [f"{label}: {line}" for line in lines]
