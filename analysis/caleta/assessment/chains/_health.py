"""An unhealthy fit, told in the terminal as well as in the report."""

from caleta.assessment import Run
from caleta.fitting.health import Health


def warn_of_problems(run: Run, model: str, health: Health) -> None:
    for problem in health.problems:
        about = f": {', '.join(problem.subjects)}" if problem.subjects else ""
        run.warn(f"The {model} fails a check ({problem.kind.replace('_', ' ')}{about}); so may its advice.")
