from caleta.display.plots import as_typed, new_figure

from .assessment import landings


def ports(run):
    figure, axes = new_figure()
    axes.bar([as_typed(port) for port in landings(run).index], landings(run))
    return figure
