import signal


def pytest_configure(config):
    # A shell's background job ignores Ctrl+C, and the commands that the tests interrupt would inherit that.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
