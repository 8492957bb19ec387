"""What a program can reach from a package's `__all__`, as a set of one-line facts.

A class that is not exported is named by the way to it, as in `Memory.lexicon.add()`. So it may move to
another module or change its name, and the facts stay the same.
"""

import ast
import dataclasses
import inspect
import sys
import textwrap
import typing
from functools import cache, cached_property

PROTOCOLS = {f"__{n}__" for n in ("bool", "call", "contains", "enter", "exit", "getitem", "iter", "len")}


def facts(package, exported=None):
    """`exported` are the names that count as such: those of the release that is compared with."""
    roots = {name: getattr(package, name) for name in package.__all__ if exported is None or name in exported}

    def own(thing):
        return inspect.isclass(thing) and thing.__module__.split(".")[0] == package.__name__

    def classes_in(hint):
        if own(hint):
            yield hint
        for inner in hint if isinstance(hint, list) else (typing.get_origin(hint), *typing.get_args(hint)):
            if inner is not None and inner is not hint:
                yield from classes_in(inner)

    def given(path, hint, way):
        for kind in classes_in(hint):
            if names := [name for name, root in roots.items() if root is kind]:
                yield f"{path} gives {names[0]}"
            elif kind not in way:
                yield from members(path, kind, (*way, kind))

    def call(path, function, way, bound=False):
        yield from arguments(path, list(inspect.signature(function).parameters.values())[bound:])
        yield from given(f"{path}()", hints(function).get("return"), way)

    def members(path, kind, way):
        bases = [base for base in reversed(kind.__mro__) if own(base)]
        fields = {name: hint for base in bases for name, hint in (assigned(base) | hints(base)).items()}
        defined = {name: member for base in bases for name, member in vars(base).items()}
        frozen = issubclass(kind, tuple) or (
            dataclasses.is_dataclass(kind) and kind.__dataclass_params__.frozen
        )
        for n, name in enumerate(getattr(kind, "_fields", ())):
            yield f"{path}[{n}] is {name}"
        for name in fields.keys() | defined.keys():
            if name.startswith("_") and name not in PROTOCOLS:
                continue
            here, member = f"{path}.{name}", defined.get(name)
            if getattr(kind, "_is_protocol", False):
                yield f"{path} requires {name}"
            if isinstance(member, staticmethod | classmethod):
                yield f"{here}() needs no instance"
                yield from call(here, getattr(kind, name), way)
            elif inspect.isfunction(member):
                yield from call(here, member, way, bound=True)
            else:
                getter = member.func if isinstance(member, cached_property) else getattr(member, "fget", None)
                yield here
                yield from given(here, hints(getter).get("return") if getter else fields.get(name), way)
                if getattr(member, "fset", None) or (name in fields and not getter and not frozen):
                    yield f"{here} can be set"

    def made_by_users(kind):
        """Not so a class such as `Memory`, which is made from private parts."""
        if dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
            return not any(name.startswith("_") for name in inspect.signature(kind).parameters)
        if getattr(kind, "_is_protocol", False) or not inspect.isfunction(kind.__init__):
            return False
        return all(part in roots.values() for part in classes_in(list(hints(kind.__init__).values())))

    found = set(roots)
    for name, thing in roots.items():
        if inspect.isclass(thing):
            found.update(members(name, thing, ()))
            found.update(
                f"{name} is a kind of {b.__name__}" for b in (Exception, tuple) if issubclass(thing, b)
            )
            if made_by_users(thing):
                found.update(arguments(name, inspect.signature(thing).parameters.values()))
        elif callable(thing):
            found.update(call(name, thing, ()))
    return found


def arguments(path, parameters):
    yield f"{path}()"
    for n, each in enumerate(parameters):
        if each.kind is each.VAR_POSITIONAL:
            yield f"{path}() takes any number from position {n}"
        elif each.kind is each.VAR_KEYWORD:
            yield f"{path}() takes any keyword"
        else:
            if each.kind is not each.KEYWORD_ONLY:
                yield f"{path}() takes {each.name} at position {n}"
            if each.kind is not each.POSITIONAL_ONLY:
                yield f"{path}() takes {each.name} by keyword"
            if each.default is each.empty:
                yield f"{path}() requires {each.name}"


def hints(thing):
    return typing.get_type_hints(thing, namespace(sys.modules[inspect.unwrap(thing).__module__]))


@cache
def namespace(module):
    """The module's names as a type checker sees them."""
    names = dict(vars(module))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            exec(compile(ast.Module(node.body, []), module.__file__, "exec"), names)
    return names


@cache
def assigned(kind):
    """The attributes that a class's methods set on `self`."""
    return {
        node.attr: None
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(kind))))
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value) == "self"
    }
