"""The figures show what the package computes, and the slopes that the paper predicts."""

import json

import pytest

from .make_figures import FOLDER, measure


def test_the_figures_data_and_slopes():
    drawn = json.loads((FOLDER / "bounds.json").read_text())
    for name, result in measure().items():
        assert result.to_json()["bounds"] == drawn[name]["bounds"] and result.minimum.high == 0
        assert [result.slope("power"), result.slope("fang-fawzi")] == pytest.approx([-1, -2], abs=0.15)
        assert all(gap * level**2 < 5 for level, gap in result.gaps("nodes"))
