"""Upgrades a site, and is killed when SQLite has done so many steps. Usage: killed_upgrade.py SITE STEPS

With 0 it runs to the end, and prints how many steps it had done when each VACUUM began, and in all.
"""

import os
import signal
import sys
from pathlib import Path

from madsrdf.site import upgrading
from madsrdf.site.catalogue import compression, database, transactions
from madsrdf.site.summary import Reporter

steps, fatal_step, open_plainly = 0, int(sys.argv[2]), database.opened


def step():
    global steps
    steps += 1
    if steps == fatal_step:
        os.kill(os.getpid(), signal.SIGKILL)


def opened(*arguments, **options):
    connection = open_plainly(*arguments, **options)
    connection.set_progress_handler(step, 1)
    connection.set_trace_callback(lambda statement: statement == "VACUUM" and print(steps))
    return connection


database.opened = opened
compression.RECORDS_TO_TRAIN_ON = 10
# As in a large site, pages must reach the disk before the commit.
transactions.limit_cache = lambda connection, _: connection.execute("PRAGMA cache_size = 2")
upgrading.upgrade(Path(sys.argv[1]), Reporter())
print(steps)
