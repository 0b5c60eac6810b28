"""Draw a figure in the house style and save it as SVG, the same bytes every time."""

import io
import re
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, LogFormatter, NullFormatter, ScalarFormatter

from caleta.display._numbers import exact_digits, format_number
from caleta.display.plots import COLOURS, GREY, LINE_STYLES

# Text stays text. It is measured with Matplotlib's own STIX and set in the report's face, whose widths are alike.
_FONTS = "'Libertinus Serif', 'STIX Two Text', 'Times New Roman', 'Liberation Serif', serif"
_INK = "#1d262c"
STYLE: dict[str, Any] = {
    "font.family": "STIXGeneral",
    "font.size": 9.5,
    "mathtext.fontset": "stix",
    "svg.fonttype": "none",
    "svg.hashsalt": "caleta",
    "text.color": _INK,
    "axes.prop_cycle": cycler(color=COLOURS, linestyle=LINE_STYLES),
    "axes.edgecolor": GREY,
    "axes.labelcolor": _INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "grid.color": "#e3e8eb",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.handlelength": 2.4,
    "figure.labelsize": "medium",
    **{
        f"{axis}tick.{name}": value
        for axis in "xy"
        for name, value in {
            "color": GREY,
            "labelcolor": _INK,
            "labelsize": 8.5,
            "major.size": 2.5,
            "major.width": 0.6,
        }.items()
    },
}


class _LocalTicks(Formatter):
    def __call__(self, value: float, position: int | None = None) -> str:
        return format_number(value, exact_digits(round(value, 12)))

    def format_ticks(self, values: list[float]) -> list[str]:
        digits = max((exact_digits(round(value, 12)) for value in values), default=0)
        return [format_number(value, digits) for value in values]


class _LocalLogTicks(_LocalTicks):
    def format_ticks(self, values: list[float]) -> list[str]:
        return [self(value) for value in values]


def draw_svg(draw: Callable[[], Figure]) -> str:
    # The user's own matplotlibrc must not change the pages.
    defaults: Any = {name: value for name, value in mpl.rcParamsDefault.items() if name != "backend"}
    with mpl.rc_context(defaults | STYLE):
        figure = draw()
        _localise(figure)
        output = io.StringIO()
        figure.savefig(output, format="svg", dpi=200, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    svg = output.getvalue()
    # A browser that has none of these faces scales its own until its digits are as wide as those that were measured.
    svg = svg[svg.index("<svg") :].replace(
        "*{stroke-linejoin", "text{font-size-adjust: ch-width 0.5} *{stroke-linejoin", 1
    )
    return re.sub(r"'STIX\w+'", _FONTS, svg)


def _localise(figure: Figure) -> None:
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_LocalTicks())
            elif isinstance(axis.get_major_formatter(), LogFormatter):
                axis.set_major_formatter(_LocalLogTicks())
                axis.set_minor_formatter(NullFormatter())
