"""Trying a plugin on small codes whose distance is known without it."""

from collections.abc import Iterator
from functools import lru_cache

import attrs
import numpy as np

from nzl_framework.algebra.code import CyclicCode
from nzl_framework.deadline import Deadline
from nzl_framework.distance.search import Distance, DistanceSearch
from nzl_framework.engine.bounds import Engine, Inquiry
from nzl_framework.engine.decoding import Decoder, build_decoder
from nzl_framework.engine.loading import PluginSource
from nzl_framework.engine.locators import LocatorSource
from nzl_framework.engine.registry import BOUND, DECODER, FAMILY, Registry, load_registry
from nzl_framework.errors import InputError, PluginError, WitnessError, unknown_name
from nzl_framework.study.population import Population
from nzl_framework.study.settings import Span, Sweep
from nzl_framework.study.trials import random_words, with_errors

_LENGTHS = {2: (7, 9, 15, 17, 21, 23, 31), 3: (8, 11, 13), 4: (5, 9), 5: (6,), 7: (4,), 8: (7,)}
_WORDS_PER_PATTERN = 20


@attrs.frozen
class Finding:
    """The verdict on one locator family, bound or decoder."""

    subject: str
    problem: str | None
    """The first counterexample, or None if there was none."""
    note: str = ""


def check_plugin(name: str) -> list[Finding]:
    """`name` is a plugin's file, module or entry point, or the name of something it offers."""
    registry, offers = _find(name)
    checks = {FAMILY: _family_problems, BOUND: _bound_problems, DECODER: _decoder_problems}
    findings = []
    for kind, offer in offers:
        try:
            problem = next(checks[kind](registry, offer), None)
        except _FailureError as failure:
            problem = str(failure)
        unverified = kind == BOUND and not registry.strategies[offer].witness
        note = "it has no checker, so its values are shown as unverified" if unverified else ""
        findings.append(Finding(f"{kind} {offer}", problem, note))
    return findings


class _FailureError(Exception):
    def __init__(self, code: CyclicCode, problem: object) -> None:
        cosets = ",".join(map(str, code.cosets))
        super().__init__(f"q = {code.q}, n = {code.n}, cosets {cosets}: {problem}")


def _find(name: str) -> tuple[Registry, list[tuple[str, str]]]:
    registry = load_registry()
    if name in registry.broken:
        raise registry.broken[name]
    offers = [
        (kind, offer)
        for plugin, kind, offer in registry.offers()
        if name.lower() in (plugin.lower(), offer.lower())
    ]
    if offers:
        return registry, offers
    source = PluginSource.find(name)
    try:
        registry = load_registry((source,))
    except PluginError as error:
        if getattr(error.__cause__, "name", None) == name.partition(".")[0]:
            raise unknown_name("plugin", name, {*registry.owners.values()}) from None
        raise
    plugin = registry.plugin_name(source)
    offers = [(kind, offer) for owner, kind, offer in registry.offers() if owner == plugin]
    if not offers:  # a locator hook that fails, or gives nothing, on every code tried
        for code, _ in _known_codes():
            registry.call_locator_hook(plugin, code, LocatorSource(registry).options[plugin])
        raise PluginError(f"plugin {plugin!r} offers nothing for the test codes")
    return registry, offers


@lru_cache(maxsize=1)
def _known_codes() -> list[tuple[CyclicCode, Distance]]:
    codes = [
        CyclicCode(q, n, cosets)
        for q, lengths in _LENGTHS.items()
        for n in lengths
        for cosets in Population(Sweep(Span(), Span()), q, n)
    ]
    return [(code, DistanceSearch(code, None).run(Deadline())) for code in codes]


def _family_problems(registry: Registry, family: str) -> Iterator[str]:
    source, seen = LocatorSource(registry), False
    for code, _ in _known_codes():
        try:
            for locator in source.members(family, code):
                source.prove(locator, code.characteristic).checked_sequence(code.characteristic)
                seen = True
        except PluginError as error:
            raise _FailureError(code, error) from None
    if not seen:
        yield "it has no locator for any test code, so nothing was checked"


def _bound_problems(registry: Registry, name: str) -> Iterator[str]:
    engine, witnesses = Engine(registry, [name]), []
    for code, distance in _known_codes():
        try:
            result = Inquiry(engine, code).bounds()[name]
        except PluginError as error:
            raise _FailureError(code, error) from None
        if result.value > distance.upper:
            raise _FailureError(code, f"the bound is {result.value}, but {_light_word(distance)}")
        witnesses += [(code.q, code.n, result.witness)] if result.verified else []
    # A checker that trusts its witness passes the above, so show it other codes' witnesses.
    for code, distance in _known_codes():
        for witness in (w for q, n, w in witnesses if (q, n) == (code.q, code.n)):
            try:
                value = engine.checker.check(code, name, witness)
            except WitnessError:
                continue
            if value > distance.upper:
                problem = f"the checker accepts {witness} as proof of {value}"
                yield str(_FailureError(code, f"{problem}, but {_light_word(distance)}"))


def _light_word(distance: Distance) -> str:
    return f"the codeword {distance.codeword} has weight {distance.upper}"


def _decoder_problems(registry: Registry, name: str) -> Iterator[str]:
    engine, seen = Engine(registry), False
    for code, distance in _known_codes():
        try:
            decoder = build_decoder(engine, code, name, {})
            if decoder.radius > (distance.upper - 1) // 2:
                problem = f"it claims radius {decoder.radius}, but {_light_word(distance)}"
                raise _FailureError(code, problem)
            _try_decoder(code, decoder)
            seen = True
        except InputError:  # it does not serve this code
            continue
        except PluginError as error:
            raise _FailureError(code, error) from None
    if not seen:
        yield "it declines every test code, so nothing was checked"


def _try_decoder(code: CyclicCode, decoder: Decoder) -> None:
    rng = np.random.default_rng(0)
    for erasures in range(decoder.distance if decoder.handles_erasures else 1):
        reach = (decoder.distance - 1 - erasures) // 2
        for errors in range(reach if erasures else 0, min(reach + 1, code.n - erasures) + 1):
            sent, order = random_words(code, _WORDS_PER_PATTERN, rng)
            received = with_errors(code.q, sent, order[:, : errors + erasures], rng)
            erased = np.zeros(sent.shape, bool)
            np.put_along_axis(erased, order[:, :erasures], True, axis=1)
            out = decoder.decode(received, erased if erasures else None)
            if errors <= reach:
                good = (out.codewords == sent).all(axis=1) & (out.corrected == errors)
                problem = f"it misses {errors} errors and {erasures} erasures, within its radius"
            else:
                kept = (out.codewords == received).all(axis=1)
                good = np.where(out.corrected < 0, kept, code.contains(out.codewords % code.q))
                problem = "it neither returns a codeword nor leaves the word as it was"
            if not good.all():
                i = int(good.argmin())
                raise _FailureError(
                    code,
                    f"{problem}: sent {sent[i].tolist()}, received {received[i].tolist()}, erased "
                    f"{np.flatnonzero(erased[i]).tolist()}, got {out.codewords[i].tolist()} with "
                    f"corrected = {out.corrected[i]}",
                )
