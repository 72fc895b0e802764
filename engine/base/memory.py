"""Keeping the allocator from handing each tile's arrays back to the system."""

import functools

import numpy as np


@functools.cache
def reuse_freed_memory() -> None:
    """Freeing one large block makes glibc keep blocks up to that size for reuse; see mallopt(3).

    Otherwise every tile's temporaries come as fresh pages, whose faults can cost several times the work itself.
    """
    np.empty(16 << 20, np.uint8)
