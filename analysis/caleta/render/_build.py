"""Build one report, and only then replace its last output."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from caleta._files import write_files
from caleta._opened import files_opened
from caleta._project import Project
from caleta.assessment import open_run
from caleta.assessment._record import read_record
from caleta.render._last_build import LastBuild, Output
from caleta.render._options import Options


@dataclass(frozen=True)
class Built:
    files: list[Path]
    warnings: list[str]


def reuse(project: Project, stock: str, options: Options, engine: str, output: Path) -> Built | None:
    """Write the last build again, where nothing that went into it has changed."""
    found = _can_be_kept(options, engine) and LastBuild(project, stock, options).find()
    return _publish(found, output / stock) if found else None


def build(
    project: Project, stock: str, options: Options, engine: str, output: Path, progress: Callable[[str], None]
) -> Built:
    from caleta.render._notebook import write_notebook
    from caleta.render._produce import produce
    from caleta.render._source import read_source

    last = LastBuild(project, stock, options)
    with files_opened() as opened:
        source = read_source(project, project.report_folder(stock))
        if options.against:
            read_record(Path(options.against), stock)
        run = open_run(
            stock,
            project=project.root,
            data=options.data,
            overrides=options.overrides,
            cache=options.cache,
            progress=progress,
        )
        made, document = produce(run, source, options, engine)
    if "ipynb" in options.formats:
        made.files[f"{options.chapter or 'informe'}.ipynb"] = write_notebook(project, stock, source, options, output)
    if _can_be_kept(options, engine) and not document.links_files:
        last.keep(made, run._evaluator.data.digests(), opened | document.bibliographies)
    return _publish(made, output / stock)


def _can_be_kept(options: Options, engine: str) -> bool:
    """Quarto's version and a notebook's place are outside what the cache knows."""
    return options.cache and engine == "embedded" and "ipynb" not in options.formats


def _publish(made: Output, folder: Path) -> Built:
    files = {folder / name: content for name, content in made.files.items()}
    write_files(files)
    return Built(list(files), made.warnings)
