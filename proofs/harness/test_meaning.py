"""CPython and Coq agree: on seeded arguments, both raise or both give the same result."""

import random
from collections import Counter
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

from proofs.harness import constructs
from proofs.harness.coq import CoqError, build, importing, run_script
from proofs.harness.values import Call, application, fields_of, literal, reduced, stored_calls
from proofs.translator.__main__ import CHECKER
from proofs.translator.modules import Translation, marked_modules
from tests.support import require_program

AMOUNTS = (0, 0, 1, 2, -1, 5, Fraction(0), Fraction(2), Fraction(1, 2), Fraction(-4, 3), 2**70)


@pytest.fixture(scope="module")
def checker():
    require_program("coqc")
    translation = Translation(marked_modules(CHECKER))
    build(*translation.files)
    return translation


def home_of(name, translation):
    module = next(module for module, names in translation.exports.items() if name in names)
    return getattr(import_module(module), name)


def drawn(type_, rng, translation):
    match type_:
        case "nat":
            return rng.choice((0, 0, 1, 1, 2, 3, 4))
        case "Q":
            return rng.choice(AMOUNTS)
        case "bool":
            return rng.random() < 0.5
        case ("option", part):
            return None if rng.random() < 0.3 else drawn(part, rng, translation)
        case ("list", part):
            return [drawn(part, rng, translation) for _ in range(rng.choice((0, 1, 2, 3, 3, 3)))]
        case ("tuple", *parts):
            return tuple(drawn(part, rng, translation) for part in parts)
    fields = fields_of(type_, translation).values()
    return home_of(type_[3:], translation)(*(drawn(part, rng, translation) for part in fields))


def changed(value, type_, rng, translation):
    """The value with one small change somewhere in it."""
    match type_:
        case "naming" | "text":
            return value
        case ("list", part) if value:
            at, luck = rng.randrange(len(value)), rng.random()
            middle = [changed(value[at], part, rng, translation)] if luck < 0.8 else []
            return value[:at] + middle + value[at + (luck < 0.9) :]
        case str() if type_.startswith("py_"):
            name, part = rng.choice(list(fields_of(type_, translation).items()))
            return value._replace(**{name: changed(getattr(value, name), part, rng, translation)})
    return drawn(type_, rng, translation)


def apply(subject, *rules):
    for rule in rules:
        rule(subject)


def agreement(call, translation):
    """Whether the call returns in Python, and a line that Coq takes only if it does the same."""
    function = translation.defined[call.name]
    term = application(call, translation)  # Before the call, which must not change its arguments.
    try:
        result = home_of(call.name, translation)(
            *(call.arguments.get(name, apply) for name in function.parameters)
        )
    except Exception:
        return False, f"Check (eq_refl true <: is_none {term} = true)."
    assert application(call, translation) == term
    computed = term if function.raises else f"(Some {term})"
    found = reduced(computed, ("option", function.result), translation)
    expected = f"Some {literal(result, function.result, translation)}"
    return True, f"Goal {found} = {expected}. vm_compute. reflexivity. Abort."


def drawn_calls(module, count, translation):
    rng = random.Random(module)
    for name, function in translation.exports[module].items():
        types = {n: type_ for n, type_ in function.parameters.items() if type_ != "Apply"}
        for _ in range(count if function.name.startswith("py_") else 0):
            yield Call(name, {n: drawn(type_, rng, translation) for n, type_ in types.items()})


def outcomes(calls, translation, preamble):
    results = [(call.name, *agreement(call, translation)) for call in calls]
    run_script([*preamble, *(line for _, _, line in results)])
    return Counter((name, returned) for name, returned, _ in results)


@pytest.fixture(scope="module")
def sample(checker):
    translation = Translation({constructs.__name__: Path(constructs.__file__).read_bytes()})
    return translation, "".join(translation.files.values()).splitlines()


def test_every_construct(sample):
    translation, text = sample
    seen = outcomes(drawn_calls(constructs.__name__, 30, translation), translation, text)
    for name, function in translation.defined.items():
        if function.name.startswith("py_"):
            assert seen[name, True], name
            assert bool(seen[name, False]) == function.raises, name


def test_a_wrong_translation_is_noticed(sample):
    translation, text = sample
    wrong = [line.replace("Qle_bool", "Qlt_bool") for line in text]
    calls = drawn_calls(constructs.__name__, 30, translation)
    with pytest.raises(CoqError, match="py_comparisons"):
        outcomes((call for call in calls if call.name == "comparisons"), translation, wrong)


def test_the_bounds_of_the_trace(checker):
    calls = drawn_calls("exactflow_check.trace.bounds", 8, checker)
    assert len(outcomes(calls, checker, [importing(list(checker.files))])) > 10


def test_stored_answers_and_their_neighbours(checker):
    """The outermost call for each stored answer, as it is and with one argument changed."""
    rng, calls = random.Random(0), []
    for path, made in stored_calls("v*/*.jsonl", checker).items():
        if not path.stem.endswith("trace"):
            name, arguments = next(call for call in made if call.name.startswith("check_"))
            calls.append(Call(name, arguments))
            for key in rng.choices(list(arguments), k=20):
                type_ = checker.defined[name].parameters[key]
                calls.append(
                    Call(name, arguments | {key: changed(arguments[key], type_, rng, checker)})
                )
    seen = outcomes(calls, checker, [importing(list(checker.files))])
    assert all(seen[name, True] and seen[name, False] for name, _ in seen)


def test_stored_rejections(checker):
    stored = stored_calls("rejected/*.jsonl", checker).values()
    outermost = [next((c for c in made if c.name.startswith("check_")), None) for made in stored]
    refused = [call for call in outermost if call and not agreement(call, checker)[0]]
    assert outcomes(refused, checker, [importing(list(checker.files))]).total() >= 8
