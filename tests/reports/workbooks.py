"""Reading the workbooks that the product writes, as a program does and as LibreOffice does."""

import io
import shutil
import subprocess

import openpyxl
import pytest
from python_calamine import CalamineWorkbook


def opened(content, formulas=False):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=not formulas)


def saved_by_libreoffice(path, suffix):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    profile, target = (path.parent / "profile").as_uri(), path.parent / "libreoffice"
    words = [
        "soffice",
        f"-env:UserInstallation={profile}",
        "--headless",
        "--convert-to",
        suffix,
        "--outdir",
        target,
        path,
    ]
    subprocess.run(words, check=True, capture_output=True)
    return target / f"{path.stem}.{suffix}"


def grid(path, sheet):
    return CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python(skip_empty_area=False)
