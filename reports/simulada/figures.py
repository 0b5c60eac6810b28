"""The report's figures: those of the standard chain, and those of the raw records."""

from matplotlib.figure import Figure

from caleta import Run
from caleta.display import biology_plots, cpue_plots, format_range, maps, sample_plots, survey_plots
from caleta.display.exhibits.length_model_figures import index_fit, length_residuals, phase_diagram, population
from caleta.display.plots import NAVY, ORANGE, axis_label, band, legend_below, new_figure, year_axis
from caleta.fishery import spatial
from caleta.fitting.estimate import critical_value

from . import biology, catch_rates, compositions, inputs, survey, truth, words


def effort_map(run: Run) -> Figure:
    """The first and the last third of the years with a logbook."""
    trips, years = inputs.logbook(run), catch_rates.nominal(run).index
    count = max(len(years) // 3, 1)
    periods = {
        year: format_range(own[0], own[-1], unit="calendar year")
        for own in (years[:count], years[-count:])
        for year in own
    }
    trips = trips.assign(period=trips["year"].map(periods)).dropna(subset="period")
    grid = spatial.Grid.of_miles(run.parameter("map_cell_nmi", above=0), trips["latitude"].mean())
    return maps.grid_map(spatial.gridded_catch(trips, grid, "period", catch="catch_t", effort="hours"), "effort", "h")


def centres(run: Run) -> Figure:
    return maps.centres_map(catch_rates.centres(run))


def cpue_index(run: Run) -> Figure:
    return cpue_plots.index_plot(catch_rates.adopted(run), relative=True)


def cpue_families(run: Run) -> Figure:
    fits = {cpue_plots.family_name(family): catch_rates.fit(run, family) for family in catch_rates.families(run)}
    return cpue_plots.index_comparison_plot(fits)


def cpue_effects(run: Run) -> Figure:
    return cpue_plots.effects_plot(catch_rates.adopted(run), words.FACTORS)


def cpue_influence(run: Run) -> Figure:
    return cpue_plots.influence_plot(catch_rates.adopted(run), words.FACTORS)


def cpue_residuals(run: Run) -> Figure:
    return cpue_plots.residual_plot(catch_rates.adopted(run), "t/h")


def survey_map(run: Run) -> Figure:
    hauls = inputs.hauls(run)
    ends = hauls[hauls["year"].isin([run["survey.first_year"], run["survey.last_year"]])]
    return maps.bubble_map(ends, "density", axis_label("Densidad", "t/km2"), by="year")


def survey_biomass(run: Run) -> Figure:
    return survey_plots.biomass_plot(survey.adopted(run))


def length_weight(run: Run) -> Figure:
    return biology_plots.length_weight_plot(biology.length_weight(run), "cm")


def growth(run: Run) -> Figure:
    return biology_plots.growth_plot(biology.growth(run), "cm")


def maturity(run: Run) -> Figure:
    return biology_plots.ogive_plot(biology.maturity(run), "cm")


def catch_at_length(run: Run) -> Figure:
    years = compositions.raised(run, "fleet")
    ends = {year: years[year].catch.scaled(1e-6) for year in (min(years), max(years))}
    return sample_plots.catch_at_length_plot(ends, "cm", unit="millions")


def age_groups(run: Run) -> Figure:
    return biology_plots.mixture_plot(compositions.age_groups(run), "cm")


def true_population(run: Run) -> Figure:
    figure, grid = new_figure(2, 2, height=10)
    for axes, key in zip(grid.flat, ("fit.ssb_t", "fit.recruits_millions", "fit.f", "fit.rpr"), strict=True):
        table, (name, unit) = truth.yearly(run, key), words.TRUE_SERIES[key]
        margin = critical_value(0.95) * table["cv"] * table["estimate"]
        axes.plot(table["estimate"], "-", color=NAVY, label="Estimado")
        band(axes, table.index, table["estimate"] - margin, table["estimate"] + margin, label="Intervalo de confianza")
        axes.plot(table["true"], "o", color=ORANGE, label="Verdadero")
        axes.set(title=axis_label(name, unit), ylim=(0, None))
        year_axis(axes, label=axes in grid[-1])
    legend_below(figure)
    return figure
