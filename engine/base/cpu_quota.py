"""How many cores this process was given."""

import functools
import math
import os
from pathlib import Path, PurePosixPath


def usable_cores() -> int:
    """The least of what the affinity mask, Slurm and the control groups allow."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    if (slurm := os.environ.get("SLURM_CPUS_PER_TASK", "").strip()).isdecimal() and int(slurm):
        limits.append(int(slurm))
    if quota := cgroup_cores():
        limits.append(quota)
    return min(limits)


@functools.cache
def cgroup_cores(membership: str = "/proc/self/cgroup", mount: str = "/sys/fs/cgroup") -> int | None:
    """The tightest quota on this process's control group or one above it, rounded up. None if there is none."""
    quotas = []
    for line in _text(Path(membership)).splitlines():
        _, _, after_id = line.partition(":")
        controllers, _, group = after_id.partition(":")
        if controllers and "cpu" not in controllers.split(","):
            continue
        inside = PurePosixPath(group.lstrip("/"))
        quotas += [_quota(Path(mount, controllers, folder)) for folder in (inside, *inside.parents)]
    return min(filter(None, quotas), default=None)


def _quota(folder: Path) -> int | None:
    version_1 = _text(folder / "cpu.cfs_quota_us") + " " + _text(folder / "cpu.cfs_period_us")
    match (_text(folder / "cpu.max") or version_1).split():
        case [quota, period] if quota.isdecimal() and period.isdecimal() and int(period):
            return math.ceil(int(quota) / int(period))
    return None


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
