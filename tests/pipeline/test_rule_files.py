import re
import subprocess
import sys


def test_common_is_short_and_every_other_file_holds_rules_and_no_function(repository):
    texts = {path.name: path.read_text("utf-8") for path in repository.glob("workflow/rules/*.smk")}
    assert len(texts.pop("common.smk").splitlines()) < 100
    assert [name for name, text in texts.items() if not re.search(r"^rule \w+:", text, re.M)] == []
    assert [name for name, text in texts.items() if re.search(r"^ *(def|class) ", text, re.M)] == []


def test_the_rules_import_nothing_slow(repository):
    files = [repository / "workflow/Snakefile", *repository.glob("workflow/rules/*.smk")]
    modules = {
        name for path in files for name in re.findall(r"^from (sigmoidnet\S+)", path.read_text("utf-8"), re.M)
    }
    code = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "sigmoidnet.pipeline.resources" in loaded
    assert {"numba", "matplotlib", "nilearn"}.isdisjoint(loaded)
