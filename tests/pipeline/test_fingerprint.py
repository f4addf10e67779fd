import pytest

from sigmoidnet.pipeline.fingerprint import modules_used


def test_exports_and_indirect_imports_are_followed(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("from sigmoidnet import QTIS\ndef later():\n    from sigmoidnet.io import tables\n")
    used = {path.stem for path in modules_used(script)}
    assert {"qtis", "base", "series", "tables", "atomic"} <= used
    assert not {"tsni", "style"} & used


def test_a_fit_depends_on_its_own_estimator_only(repository):
    script = repository / "workflow/scripts/fit_topology.py"
    assert {path.stem for path in modules_used(script, "tsni")} & {"rns", "tsni"} == {"tsni"}
    with pytest.raises(ValueError, match="no estimator named 'tsne'"):
        modules_used(script, "tsne")
