"""What an output holds for a reader whose widgets cannot start."""

import base64
import html
from dataclasses import dataclass
from typing import Any

_ADVICE = "Run the notebook, or open a page from save(), to select and hover."


@dataclass(frozen=True)
class Preview:
    """A heading, lines that describe the view, and any picture: as PNG, and as SVG with axes."""

    heading: str
    lines: tuple[str, ...] = ()
    picture: bytes | None = None
    figure: str | None = None

    def text(self) -> str:
        return "\n".join([self.heading, *self.lines])

    def markup(self, advice: str = "Allow scripts in this page to select and hover.") -> str:
        caption = [f"<strong>{html.escape(self.heading)}</strong>", *map(html.escape, self.lines)]
        caption.append(f"<em>A still preview. {advice}</em>")
        address = self._address()
        # Sites that strip SVG markup from an output keep it as an image.
        image = f'<img alt="A preview of the view" src="{address}">' if address else ""
        # The classes keep MathJax from reading a label with dollar signs as mathematics.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore">{image}<p>{"<br>".join(caption)}</p></div>'
        )

    def mime_bundle(self) -> dict[str, Any]:
        picture = {"image/png": self._coded()} if self.picture else {}
        return {"text/plain": self.text(), "text/html": self.markup(_ADVICE), **picture}

    def _address(self) -> str | None:
        if self.figure:
            return "data:image/svg+xml;base64," + base64.b64encode(self.figure.encode()).decode()
        return f"data:image/png;base64,{self._coded()}" if self.picture else None

    def _coded(self) -> str:
        return base64.b64encode(self.picture or b"").decode()
