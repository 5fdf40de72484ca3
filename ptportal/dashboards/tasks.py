from ptportal.dashboards.models import RenderedScores
from ptportal.dashboards.rendering import store_scores_html
from ptportal.jobs.running import Run, handles
from ptportal.scoring.models import Evaluation
from ptportal.scoring.queries import DASHBOARDS_JOB


@handles(DASHBOARDS_JOB)
def render_dashboards(run: Run, evaluation_id: int) -> None:
    version = Evaluation.objects.defer("inputs").get(pk=evaluation_id)
    RenderedScores.objects.filter(evaluation__round=version.round_id, evaluation__version__lt=version.version).delete()
    participations = version.round.participations.exclude(laboratory=None)
    for done, participation in enumerate(participations):
        store_scores_html(version, participation)
        run.progress(100 * done / len(participations))
