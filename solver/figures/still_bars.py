"""A chart of `time_bars` as plain HTML, for the moment before the browser has the chart library."""

from html import escape

import plotly.graph_objects as go


def still_bars(chart: go.Figure) -> str:
    """The rows, the clock and the bars. The dashboard's style sheet lays out `.still-bars`."""
    across, down = chart.layout.xaxis, chart.layout.yaxis
    (first, last), (bottom, top) = across.range, down.range

    def part(kind: str, text: str, ink: str = "", **shares: float) -> str:
        place = "".join(f"{side}:{share:.2%};" for side, share in shares.items())
        # The chart's own text is escaped already.
        return f'<div class="{kind}" style="{place}{escape(ink)}">{text}</div>'

    def left_of(time: float) -> float:
        return (time - first) / (last - first)

    def top_of(row: float) -> float:
        return (row - top) / (bottom - top)

    ticks = zip(across.tickvals, across.ticktext, strict=True)
    parts = [part("tick", text, left=left_of(time)) for time, text in ticks if first <= time <= last]
    parts += [part("row", name, top=top_of(row)) for row, name in enumerate(down.ticktext or ())]
    for trace in (trace for trace in chart.data if trace.type == "bar" and trace.base):
        inks = zip(trace.marker.color, trace.marker.line.color, strict=True)
        bars = zip(trace.y, trace.base, trace.x, trace.text, inks, strict=True)
        for row, start, minutes, text, (fill, edge) in bars:
            ink = f"background:{fill};border-color:{edge};color:{trace.textfont.color or 'inherit'}"
            place = {"left": left_of(start), "top": top_of(row - trace.width / 2)}
            size = {"width": minutes / (last - first), "height": trace.width / (bottom - top)}
            parts.append(part("bar", text, ink, **place, **size))
    return f'<div class="still-bars" aria-hidden="true"><div>{"".join(parts)}</div></div>'
