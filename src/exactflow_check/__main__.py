import gc
import sys

from .command import main

# The process is ours. A check makes no cycles, so looking for them only takes time.
gc.disable()
sys.exit(main())
