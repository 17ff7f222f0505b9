"""How things show in a notebook. Users' names are escaped, so that they stay text."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping

import pandas as pd

_MOST_ROWS = 60


def heading(tag: str, unit: str) -> str:
    return f"{tag} ({unit})" if unit else tag


def page(title: str, tables: Mapping[str, pd.DataFrame], lines: Iterable[str] = ()) -> str:
    parts = [f"<h4>{html.escape(title)}</h4>"]
    parts += [f'<p style="white-space: pre-wrap">{html.escape(line)}</p>' for line in lines]
    for name, table in tables.items():
        if not table.empty:
            body = table.to_html(escape=True, na_rep="", max_rows=_MOST_ROWS, float_format="{:.5g}".format, border=0)
            parts.append(f"<h5>{html.escape(name)}</h5>{body}")
    # These classes keep a notebook from reading what stands between two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
