"""Freezing a submission."""

import typer

from nfr_metals.cli.commands.run import INTERRUPTED
from nfr_metals.cli.options import Folder, Out


def submit(folder: Folder, out: Out = None) -> None:
    """Freeze the published run under FOLDER/submissions/, and say what is still open in it."""
    from nfr_metals.cli import display
    from nfr_metals.cli.progress import say_waiting
    from nfr_metals.storage.frozen import submissions_of
    from nfr_metals.storage.outputs import Outputs, default_out
    from nfr_metals.tasks import submit as submitting
    from nfr_metals.tasks.published import still_open

    def run_again() -> None:
        from nfr_metals.defs.launch import launch

        print("The version or schedule has changed since the run. Running again, so that the reports carry it.")
        launch(folder, out, None, lambda stage: say_waiting() if stage == "waiting" else None)

    outputs, before = Outputs(out or default_out(folder), folder), submissions_of(folder)
    try:
        target = submitting.submit(folder, outputs, run_again, say_waiting)
        display.submitted(target, still_open(outputs, target))
    except KeyboardInterrupt:
        # A submission appears by one rename, so the folder tells on which side of it the interruption fell.
        if added := [copies[0] for rank, copies in submissions_of(folder).items() if rank not in before]:
            outcome = (
                f"The submission was frozen all the same, as {added[0]}. Its tables/findings.csv has what is open."
            )
        else:
            outcome = "Nothing was frozen."
        typer.echo(f"It was interrupted. {outcome}", err=True)
        raise typer.Exit(INTERRUPTED) from None
