"""The committed certificates are valid, prove what they are meant to, and can be made again."""

import json

import pytest

import exacthh

from .make_certificates import CLAIMS, FOLDER, certificate


def test_every_file_has_its_claim():
    assert {path.stem for path in FOLDER.iterdir()} == set(CLAIMS)


@pytest.mark.parametrize("name", CLAIMS)
def test_certificate(name):
    assert exacthh.verify(FOLDER / f"{name}.json")
    assert json.loads((FOLDER / f"{name}.json").read_text()) == certificate(name).to_json()
