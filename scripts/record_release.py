"""Records a release's public face, and objects that it pickled, for the tests of later ones.

Run it when a release is made, with the format version and the commit as the files' name:

    python -m scripts.record_release tests/data/released/2-cb5d74b
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import pickle
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import moodviz
from moodviz import statistics
from moodviz.cli import main
from moodviz.cli.arguments import build_parser

_CSV = "a,b\n1,2\n4,3\n9,5\n"
_DOCS = Path(__file__).parents[1] / "docs"


def _parameters(function: Any) -> list[list[str]]:
    found = inspect.signature(function).parameters.values()
    named = {
        p.name: "a function" if inspect.isfunction(p.default) else repr(p.default) for p in found
    }
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else named[p.name]] for p in found
    ]


def _describe(name: str, thing: Any) -> dict[str, list[list[str]]]:
    """The parameters of a function, or of a class and its methods; none for anything else."""
    if inspect.isfunction(thing):
        return {name: _parameters(thing)}
    if not inspect.isclass(thing) or not dataclasses.is_dataclass(thing):
        return {name: []}
    found = {name: _parameters(thing)}
    for member, value in inspect.getmembers(thing):
        if not member.startswith("_"):
            found[f"{name}.{member}"] = _parameters(value) if inspect.isfunction(value) else []
    return found


def _flags(parser: argparse.ArgumentParser) -> dict[str, list[str]]:
    """Each flag with its choices."""
    found: dict[str, list[str]] = {}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                found |= _flags(command)
        for flag in action.option_strings:
            found[f"{parser.prog} {flag}"] = list(action.choices or [])
    return found


def _json_keys() -> list[str]:
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as out:
        (file := Path(folder, "data.csv")).write_text(_CSV)
        main(["test", str(file), "--json"])
    printed = json.loads(out.getvalue())
    return [*printed, *(f"results.{key}" for key in printed["results"][0])]


def public_face() -> dict[str, Any]:
    names: dict[str, list[list[str]]] = {}
    for name in moodviz.__all__:
        names |= _describe(name, getattr(moodviz, name))
    for name, thing in vars(statistics).items():
        own = name.isupper() or getattr(thing, "__module__", "").startswith(statistics.__name__)
        if own and not name.startswith("_") and name != "ABC":
            names |= _describe(f"statistics.{name}", thing)
    return {"names": names, "flags": _flags(build_parser()), "json": _json_keys()}


def _as_the_docs_offer(face: dict[str, Any]) -> dict[str, Any]:
    """Of the classes in `moodviz.statistics`, only the members that the docs show as code."""
    docs = "".join(page.read_text() for page in _DOCS.glob("*.md"))
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", docs, re.DOTALL))
    words = set(re.findall(r"\w+", code))

    def is_offered(name: str) -> bool:
        parts = name.split(".")
        return len(parts) < 3 or parts[-1] in words

    return face | {"names": {k: v for k, v in face["names"].items() if is_offered(k)}}


def objects() -> dict[str, object]:
    """One of each kind that users get back."""
    x, y = [6, 9, 12, 4, 10, 11], [8, 1, 3, 7, 2, 5]
    groups = moodviz.k_sample_test({"a": x[:3], "b": x[3:], "c": y[:3]})
    blocks = moodviz.block_test({"a": x[:3], "b": x[3:], "c": y[:3]})
    return {
        "exact": moodviz.two_sample_test(x, y, "david"),
        "sampled": moodviz.two_sample_test(x, y, "wilcoxon", method="monte-carlo", rng=0),
        "sum": moodviz.null_distribution(5, 5),
        "variance": moodviz.null_distribution(4, 3, "david"),
        "critical": moodviz.critical_values(5, 5),
        "power": moodviz.simulate_power(5, 5, [1, 2], replicates=100),
        "arrangement": next(moodviz.exchanges(x, y)),
        "samples": moodviz.read_samples(io.StringIO(_CSV)),
        "question": moodviz.ChoiceNeededError("Which?", "sheet", ["a", "b"]),
        "error": moodviz.TooLargeError("Too large."),
        "centred": moodviz.two_sample_test(x, y, "klotz", center="median"),
        "smoothed": moodviz.two_sample_test(range(0, 160, 2), range(21, 141, 2), "david"),
        "joint": moodviz.two_sample_test(x, y, "lepage"),
        "function": moodviz.two_sample_test(x, y, lambda a, b: a.max() - b.max()),
        "paired": moodviz.paired_test(x, y),
        "one sample": moodviz.paired_test(x, test="sign", shift=9),
        "k-sample": groups,
        "pairwise": groups.pairwise(),
        "many": moodviz.two_sample_tests([x, y], y, "wilcoxon"),
        "shift": moodviz.estimate(x, y, "wilcoxon"),
        "ratio": moodviz.estimate(x, y, "mood", center=6),
        "centre": moodviz.paired_estimate(x, y),
        "signs": moodviz.paired_distribution(6),
        "deals": moodviz.k_sample_distribution([3, 2, 2]),
        "table": moodviz.critical_value_table(max_size=4),
        "pairs": moodviz.read_pairs(io.StringIO(_CSV)),
        "groups": moodviz.read_groups(io.StringIO(_CSV)),
        "friedman": blocks,
        "treatments": blocks.pairwise(),
        "page": moodviz.block_test({"a": x[:3], "b": x[3:], "c": y[:3]}, "page"),
        "jonckheere": moodviz.k_sample_test([x[:3], x[3:], y[:3]], "jonckheere"),
        "cdfs": moodviz.two_sample_test(x, y, "kolmogorov-smirnov"),
        "kendall": moodviz.association_test(x, y, "kendall"),
        "slope": moodviz.association_estimate(x, y),
        "working": groups.working(),
        "effect": groups.effect_size,
        "orders": moodviz.block_distribution(4, 3),
        "pairings": moodviz.association_distribution(6),
        "shift power": moodviz.simulate_shift_power(6, shifts=[0, 1], replicates=100, rng=0),
        "blocks": moodviz.read_blocks(io.StringIO(_CSV)),
        "variables": moodviz.read_association(io.StringIO(_CSV)),
    }


if __name__ == "__main__":
    stem = sys.argv[1]
    lines = (
        f"{json.dumps(part)}: "
        + json.dumps(found).replace(']], "', ']],\n"').replace('], "moodviz', '],\n"moodviz')
        for part, found in _as_the_docs_offer(public_face()).items()
    )
    Path(f"{stem}.json").write_text("{" + ",\n".join(lines) + "}\n")
    Path(f"{stem}.pickle").write_bytes(pickle.dumps(objects()))
