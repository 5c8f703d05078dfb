"""Timing whole processes, each held to one core."""

import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from threading import Timer

_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    status: int
    output: str


def hold_to_one_core() -> None:
    """Children inherit this."""
    os.environ.update(_ONE_THREAD)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def run_once(command: list[str], limit: float, given: str = "") -> Run:
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as sink:
        source.write(given)
        source.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=source, stdout=sink, stderr=sink, start_new_session=True)
        alarm = Timer(limit, os.killpg, [child.pid, signal.SIGKILL])
        alarm.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        alarm.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        sink.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, child.returncode, sink.read())


def run(command: list[str], limit: float = 600, given: str = "") -> Run:
    """The median of three runs, or a single one if that failed or was long."""
    first = run_once(command, limit, given)
    if first.status != 0 or first.seconds > 15:
        return first
    return sorted([first, *(run_once(command, limit, given) for _ in range(2))], key=lambda r: r.seconds)[1]
