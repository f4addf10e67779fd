import doctest
import os
from pathlib import Path

import pytest
from mypy import api

import sigmoidnet


@pytest.mark.parametrize("name", sigmoidnet.__all__)
def test_each_docstring_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(getattr(sigmoidnet, name).__doc__, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > 0
    assert failed == 0


def test_a_type_checker_sees_each_export_and_no_other_name(tmp_path, monkeypatch):
    monkeypatch.setenv("MYPYPATH", str(Path(sigmoidnet.__file__).parents[1]))
    lines = [f"reveal_type(sigmoidnet.{name})" for name in [*sigmoidnet.__all__, "Misspelt"]]
    (program := tmp_path / "program.py").write_text("\n".join(["import sigmoidnet", *lines]))
    # Leaving out other people's packages saves most of the time.
    flags = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    output = api.run([str(program), *flags, f"--config-file={os.devnull}", f"--cache-dir={os.devnull}"])[0]
    assert output.count('Revealed type is "def (') == len(sigmoidnet.__all__), output
    assert 'has no attribute "Misspelt"' in output
