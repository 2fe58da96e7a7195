"""The Python sessions in the manual print what it says they do."""

import doctest
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))] if "```py" in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```(py\w*)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)
    assert {language for language, _ in blocks} == {"pycon"}, "write examples as sessions, so that they are checked"
    session = doctest.DocTestParser().get_doctest("\n".join(code for _, code in blocks), {}, page.name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(session)
    assert (failed, tried > 0) == (0, True)
