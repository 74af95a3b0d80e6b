"""Python imports this as it starts, if the folder is on its path. See `with_quick_dbt`."""

import gc
import sys

if any(word.endswith(("dbt_process", "/bin/dbt")) for word in sys.orig_argv):
    gc.disable()
    import quick_dbt  # noqa: F401
