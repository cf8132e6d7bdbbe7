"""How a kernel and the functions that it calls become machine code: linked and optimised once.

Numba would optimise each function, make machine code of it, and do both again within every caller.
This leans on its inner workings, which tests/problem/test_compiling.py holds it to.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary


class _Library(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        """Only what is always inlined; the pass over the kernel's whole module covers the rest."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration and b"alwaysinline" in b" ".join(function.attributes):
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class KernelLibrary(_Library):
    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.enable_object_caching()

    def finalize(self) -> None:
        _link_calls(self, self._final_module)
        self._linking_libraries.clear()
        super().finalize()

    def _optimize_final_module(self) -> None:
        """Numba runs a first pass to prune reference counts, and we keep none."""
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class LinkOnlyLibrary(_Library):
    """Of a function that only kernels call. It holds that function alone."""

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """With all that it calls, for a caller that numba compiles in its own way."""
        module = super()._get_module_for_linking().clone()
        _link_calls(self, module)
        return module

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        """With no machine code there is no environment to set."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen


def _link_calls(caller: _Library, module: Any) -> None:
    """Each after all of its callers: the linker takes only what the module already refers to."""
    for called in reversed(_callees_first(caller, {})):
        module.link_in(JITCodeLibrary._get_module_for_linking(called), preserve=True)


def _callees_first(caller: _Library, found: dict[Any, None]) -> dict[Any, None]:
    for called in caller._linking_libraries:
        if called not in found:
            if isinstance(called, LinkOnlyLibrary):
                _callees_first(called, found)
            found[called] = None
    return found
