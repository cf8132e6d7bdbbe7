"""Numba's compiler, less the work that our code has no use for.

This leans on its inner workings, which tests/problem/test_compiling.py holds it to.
"""

import gc
import hashlib
from typing import Any

from numba import types
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import PassManager
from numba.core.funcdesc import default_mangler

from lrpcc.problem.linking import KernelLibrary, LinkOnlyLibrary

# So compiled code may hold no closure, comprehension, `with`, `literal_unroll` or `literally`.
SKIPPED_PASSES = {
    "AnnotateTypes",
    "FindLiterallyCalls",
    "IRLegalization",  # marks where each variable dies, for reference counts
    "InlineClosureLikes",
    "InlineOverloads",
    "LiteralPropagationSubPipelinePass",
    "LiteralUnroll",
    "NopythonRewrites",  # fuses array expressions, which would allocate
    "WithLifting",
}


class _Passes(PassManager):
    def _runPass(self, _: int, step: Any, state: Any) -> None:
        """Numba's own also prints the arguments' types into an event, and ours are long."""
        if type(step).__name__ not in SKIPPED_PASSES:
            step.analysis = self._analysis
            step.run_pass(state)


_RESOLVED: dict[tuple[Any, ...], tuple[Any, Any]] = {}


class _RememberingContext:
    """Numba's typing context, which would try each overload of `+` anew at each `+`.

    It would also compile a function once for its callers that are kernels, and again for others.
    """

    def __init__(self, context: Any, flags: Any) -> None:
        self._context = context
        self._inherited = flags.forceinline, frozenset(getattr(flags.fastmath, "flags", ()))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        key = function, tuple(arguments), tuple(dict(keywords).items()), self._inherited
        is_overloaded = isinstance(function, types.Function)
        if key not in _RESOLVED:
            found = self._context.resolve_function_type(function, arguments, keywords)
            _RESOLVED[key] = found, is_overloaded and found and function._impl_keys.get(found.args)
        signature, version = _RESOLVED[key]
        if version:  # lowering calls the version that was resolved last
            function._impl_keys[signature.args] = version
        return signature


def _symbol(name: str, arguments: Any, *, abi_tags: Any = (), uid: int | None = None) -> str:
    """With a digest of the types. Spelt out, they take thousands of letters at every call."""
    spelt = repr([[argument.name for argument in arguments], abi_tags])
    digest = hashlib.sha256(spelt.encode()).hexdigest()[:16]
    return default_mangler(name, (), abi_tags=[digest], uid=uid)


def _with_room(work: Any, argument: Any) -> Any:
    """Python keeps frames in blocks of 16 KiB, and asks the system for one at each call across a
    block's end: often 100,000 times in a compilation. This frame's block has room for all above it.
    """
    return work(argument)


_with_room.__code__ = _with_room.__code__.replace(co_stacksize=2**16)


class KernelCompiler(Compiler):
    _library: type = KernelLibrary

    def define_pipelines(self) -> list[PassManager]:
        (usual,) = super().define_pipelines()
        passes = _Passes(usual.pipeline_name)
        passes.passes = usual.passes
        passes.finalize()
        return [passes]

    def compile_extra(self, function: Any) -> Any:
        state = self.state
        state.library = self._library(state.targetctx.codegen(), function.__qualname__)
        state.typingctx = _RememberingContext(state.typingctx, state.flags)
        state.targetctx.mangler = _symbol
        collects = gc.isenabled()
        gc.disable()  # the compiler makes millions of objects, and keeps most
        try:
            return _with_room(super().compile_extra, function)
        finally:
            if collects:
                gc.enable()


class LinkOnlyCompiler(KernelCompiler):
    _library = LinkOnlyLibrary
