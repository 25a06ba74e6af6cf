"""Freezing a submission."""

from nfr_metals.cli.options import Folder, Out


def submit(folder: Folder, out: Out = None) -> None:
    """Freeze the published run under FOLDER/submissions/, and say what is still open in it."""
    from nfr_metals.cli import display
    from nfr_metals.storage.outputs import Outputs, default_out
    from nfr_metals.tasks import submit as submitting
    from nfr_metals.tasks.published import still_open

    def run_again() -> None:
        from nfr_metals.defs.launch import launch

        print("The version or schedule has changed since the run. Running again, so that the reports carry it.")
        launch(folder, out, None)

    outputs = Outputs(out or default_out(folder), folder)
    target = submitting.submit(folder, outputs, run_again)
    display.submitted(target, still_open(outputs, target))
