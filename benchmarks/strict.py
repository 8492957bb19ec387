"""The chain survives a bug in a stage, but a measurement must not.

usage: strict.py ARGUMENTS runs the mmtm command on these terms.
"""

import logging
import os
import sys


def end_on_errors():
    """By a filter and an exit, for the workbench replaces the log's handlers and catches exceptions."""

    def passes(record):
        if record.levelno >= logging.ERROR:
            print(logging.Formatter().format(record), file=sys.stderr, flush=True)
            os._exit(1)
        return True

    logging.getLogger("mmtm").addFilter(passes)


if __name__ == "__main__":
    from mmtm.cli import run

    end_on_errors()
    run()
