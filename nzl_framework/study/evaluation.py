"""From one code to its row. This is all that a worker does."""

import pickle
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

import attrs

from nzl_framework.algebra.code import CyclicCode
from nzl_framework.deadline import Deadline
from nzl_framework.distance.search import DistanceSearch
from nzl_framework.engine.bounds import Engine, Inquiry
from nzl_framework.engine.decoding import build_decoder, choose_decoder
from nzl_framework.engine.loading import PluginSource
from nzl_framework.engine.locators import LocatorSource
from nzl_framework.engine.options import fill_options, options_as_data
from nzl_framework.engine.registry import load_registry
from nzl_framework.errors import NzlError, PluginError, located
from nzl_framework.limits import MAX_LENGTH
from nzl_framework.study.rows import Row, as_line, bound_entry, distance_entry, new_row
from nzl_framework.study.settings import Bounds, Decoders, ExactDistance, Locators, as_data
from nzl_framework.study.trials import run_trials

_CHUNK_SECONDS = 0.5  # finished rows wait at most this long, and for one more code


class Job(NamedTuple):
    number: int
    name: str | None
    q: int
    n: int
    cosets: tuple[int, ...]

    def failure(self, message: str) -> str:
        """The line for a code on which nothing could be computed."""
        code = CyclicCode(self.q, self.n, self.cosets)
        return as_line(new_row(code, self.name, self.number) | {"error": message})


@attrs.frozen
class Method:
    """What to compute for each code. It travels to the workers, plugin files included."""

    plugins: tuple[PluginSource, ...]
    bounds: Bounds
    locators: Locators
    distance: ExactDistance
    decoders: Decoders
    seed: int


class Evaluator:
    def __init__(self, method: Method) -> None:
        self._method = method
        bounds, locators, decoders = method.bounds, method.locators, method.decoders
        registry = load_registry(method.plugins)
        source = LocatorSource(registry, locators.use, locators.max_length, locators.options)
        self.engine = Engine(registry, bounds.use, bounds.options, source)
        tables = {choose_decoder(registry, name).name: t for name, t in decoders.options.items()}
        self._decoder_options = {
            name: fill_options(variant.options, tables.get(name, {}), f"decoders.{name}")
            for name, variant in registry.decoders.items()
        }
        chosen = [None] if decoders.use is None else decoders.use
        names = [choose_decoder(registry, name).name for name in chosen]
        self._decoders = {name: tables.get(name, {}) for name in names}
        with located("decoders"):
            self._weights = decoders.errors and decoders.errors.integers("errors", 0, MAX_LENGTH)

    def resolved(self) -> dict[str, Any]:
        method, engine = self._method, self.engine
        locators = {
            plugin: {"max_length": options.max_length, **options_as_data(options.own)}
            for plugin, options in engine.locators.options.items()
        }
        return {
            "bounds": {
                "use": engine.use,
                "time_limit": method.bounds.time_limit,
                "options": {name: options_as_data(engine.options[name]) for name in engine.use},
            },
            "locators": {"use": engine.locators.family_names(), "options": locators},
            "distance": as_data(method.distance),
            "decoders": as_data(method.decoders)
            | {
                "use": list(self._decoders),
                "options": {n: options_as_data(self._decoder_options[n]) for n in self._decoders},
            },
        }

    def row(self, job: Job, threads: int) -> Row:
        """A failure is noted under "error", and the other results are kept."""
        method, code = self._method, CyclicCode(job.q, job.n, job.cosets)
        row = new_row(code, job.name, job.number)
        inquiry = Inquiry(self.engine, code, Deadline(method.bounds.time_limit))
        with _noting_failure(row):
            inquiry.bounds()
        for name in self.engine.use:
            with _noting_failure(row):
                row["bounds"][name] = bound_entry(inquiry.bounds([name])[name])
        if method.distance.exact:
            with _noting_failure(row):
                search = DistanceSearch(code, inquiry, threads, method.seed)
                deadline = Deadline(method.distance.time_limit)
                known = search.run(deadline, max_words=method.distance.max_words)
                row["distance"] = distance_entry(known)
                for name, entry in row["bounds"].items():
                    if entry["value"] > known.upper:
                        raise PluginError(
                            f"the bound {name!r} is wrong: it gives {entry['value']}, "
                            f"but a codeword has weight {known.upper}"
                        )
        if self._decoders:
            inquiry.deadline = Deadline()
            self._add_decoders(row, inquiry)
        return row

    def _add_decoders(self, row: Row, inquiry: Inquiry) -> None:
        code, method, decoders = inquiry.code, self._method, {}
        for name, table in self._decoders.items():
            with _noting_failure(row):
                decoders[name] = build_decoder(self.engine, code, name, table, inquiry)
        row["decoders"] = {
            name: {"radius": decoder.radius, "description": decoder.description}
            for name, decoder in decoders.items()
        }
        if decoders and method.decoders.trials:
            furthest = max(decoder.radius for decoder in decoders.values())
            weights = [w for w in self._weights or range(furthest + 3) if w <= code.n]
            with _noting_failure(row):
                results = run_trials(code, decoders, weights, method.decoders.trials, method.seed)
                for name, trials in results.items():
                    row["decoders"][name]["trials"] = trials


@contextmanager
def _noting_failure(row: Row) -> Iterator[None]:
    try:
        yield
    except (NzlError, MemoryError) as error:
        message, earlier = str(error) or "out of memory", row.get("error", "")
        if message not in earlier:
            row["error"] = f"{earlier}; {message}" if earlier else message


class Finished(NamedTuple):
    lines: list[str]
    """For the first jobs of a chunk; the rest were not started."""
    seconds: float


def evaluate_chunk(pickled_method: bytes, jobs: Sequence[Job], threads: int) -> Finished:
    evaluator, start, lines = _evaluator(pickled_method), time.monotonic(), []
    for job in jobs:
        lines.append(as_line(evaluator.row(job, threads)))
        if time.monotonic() - start > _CHUNK_SECONDS:
            break
    return Finished(lines, time.monotonic() - start)


@lru_cache(maxsize=4)
def _evaluator(pickled_method: bytes) -> Evaluator:
    return Evaluator(pickle.loads(pickled_method))
