"""Offline HTML pages."""

import sys
from types import ModuleType
from typing import Any


class _CallablePackage(ModuleType):
    """`lrpcc.report` is a public function too, and importing this package takes over that name."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        from lrpcc.report.writing import report

        return report(*arguments, **options)


sys.modules[__name__].__class__ = _CallablePackage
