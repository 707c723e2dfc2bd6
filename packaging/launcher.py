"""What the bundle's executables run."""

import sys

from seqdiv_gui.__main__ import main
from seqdiv_gui.util import worker_process

if sys.argv[1:] == [worker_process.WORKER_FLAG]:
    worker_process.serve()
else:
    sys.exit(main())
