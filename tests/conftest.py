"""Parallel test processes share numba's disk cache, and take turns to add to it."""

import fcntl
import functools
import signal

from engine.dp.kernels import jit


def pytest_configure(config):
    # A shell's background job ignores Ctrl+C, and the commands that the tests interrupt would inherit that.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(config, "workerinput") and hasattr(config, "cache"):
        jit._compile = one_process_at_a_time(jit._compile, config.cache.mkdir("kernel-locks"))


def one_process_at_a_time(make_dispatcher, folder):
    """The second process to want a kernel waits and then loads it."""

    @functools.cache
    def make_locked_dispatcher(function, **options):
        from numba.core.compiler_lock import global_compiler_lock

        dispatcher = make_dispatcher(function, **options)
        compile_or_load = dispatcher.compile

        def compile_in_turn(signature):
            with global_compiler_lock, open(folder / f"{function.__module__}.{function.__name__}", "w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                return compile_or_load(signature)

        dispatcher.compile = compile_in_turn
        return dispatcher

    return make_locked_dispatcher
