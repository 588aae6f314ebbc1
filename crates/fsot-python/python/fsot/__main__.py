"""The `fsot` command, also run by `python -m fsot`."""

import signal
import sys

from . import _core


def main() -> int:
    """Run the command on this process's arguments, and return its exit status."""
    # Python's own handler would put Ctrl-C off until the command had returned.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.run(["fsot", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
