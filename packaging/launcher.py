"""What the bundle's executables run."""

import sys

from seqdiv_gui import isolated
from seqdiv_gui.__main__ import main

if sys.argv[1:] == [isolated.WORKER_FLAG]:
    isolated.serve()
else:
    sys.exit(main())
