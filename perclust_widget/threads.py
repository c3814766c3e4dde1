"""One BLAS thread inside our own calls.

Our matrix products are small, so more threads gain nothing. They spin while they wait, which slows
every other kernel on a shared machine several times over.
"""

import functools
import sys
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@functools.cache
def _libraries(has_scipy: bool) -> Any:
    """The search for them is slow, so it is repeated only once SciPy has loaded its own BLAS."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def one_blas_thread(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    if sys.platform == "emscripten":  # Pyodide has no threads
        return function

    @functools.wraps(function)
    def limited(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        libraries = _libraries("scipy.linalg" in sys.modules)
        # Inside another call, also another thread's, there must be no limit to put back later.
        if all(each.num_threads == 1 for each in libraries.lib_controllers):
            return function(*args, **kwargs)
        with libraries.limit(limits=1):
            return function(*args, **kwargs)

    return limited
