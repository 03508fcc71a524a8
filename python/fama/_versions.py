"""What can be told of a function's version without calling it. A folder goes by this, and by the function's answers."""

import ast
import functools
import hashlib
import inspect
import tokenize
from typing import Any


def of(function: object) -> tuple[str, str]:
    """A hash of the function's own source, and the fingerprint that it states. Each is empty where there is none."""
    stated = getattr(function, "fingerprint", None)
    try:
        source = hashlib.sha256(_source(function).encode(errors="replace")).hexdigest()[:32]
    except (OSError, TypeError, SyntaxError, tokenize.TokenError):  # It is compiled or typed, or its file has been edited.
        source = ""
    return source, "" if stated is None or callable(stated) else str(stated)


def _source(function: Any) -> str:
    function = inspect.unwrap(function)
    if isinstance(function, functools.partial):
        return _source(function.func)
    if not inspect.isroutine(function):
        return inspect.getsource(type(function))
    if not inspect.isfunction(function) or function.__name__ != "<lambda>":
        return inspect.getsource(function)

    # The line of a lambda often holds the scenario too, which may change without changing the function.
    text, line = "".join(inspect.findsource(function)[0]), function.__code__.co_firstlineno
    lambdas = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Lambda) and node.lineno == line]
    return "\n".join(ast.get_source_segment(text, node) or "" for node in lambdas)
