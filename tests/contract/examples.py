import json

from harness import ROOT

EXAMPLES = ROOT / "examples"
WORKSHOP_YAML = (EXAMPLES / "workshop.yaml").read_bytes()
WORKSHOP_IMAGE = (EXAMPLES / "workshop.pgm").read_bytes()


def example(name, **changes):
    return {**json.loads((EXAMPLES / f"{name}.json").read_text()), **changes}
