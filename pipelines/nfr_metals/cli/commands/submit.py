"""Freezing a submission."""

from nfr_metals.cli.options import Folder, Out


def submit(folder: Folder, out: Out = None) -> None:
    """Freeze the published run under FOLDER/submissions/."""
    from nfr_metals.storage.outputs import Outputs, default_out
    from nfr_metals.tasks import submit as submitting

    def run_again() -> None:
        from nfr_metals.defs.launch import launch

        print("The version or schedule has changed since the run. Running again, so that the reports carry it.")
        launch(folder, out, None)

    target = submitting.submit(folder, Outputs(out or default_out(folder), folder), run_again)
    print(f"Frozen as {target}. Hand in the files under reports/.")
