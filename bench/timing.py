"""Times whole commands side by side, and prints each result against its target."""
import os
import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass
from typing import Callable, Optional, Sequence

Command = Sequence[str]


def run_once(command: Command) -> float:
    """The seconds from starting a command to its end, without a shell. Its output is thrown away."""
    program = shutil.which(command[0]) or command[0]
    silent = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    environment = dict(os.environ)
    began = time.perf_counter()
    status = os.waitpid(os.posix_spawn(program, list(command), environment, file_actions=silent), 0)[1]
    took = time.perf_counter() - began
    if os.waitstatus_to_exitcode(status) not in (0, 1):  # 1 is a result that damage has touched
        raise SystemExit(f"`{' '.join(command[:6])}` failed with wait status {status}")
    return took


def side_by_side(commands: Sequence[Command], runs: int, prepare: Optional[Callable[[], None]] = None) -> list[float]:
    """Each command's median. They take turns, so that a change in the machine's load falls on all alike."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs + 1):
        for command, taken in zip(commands, times):
            if prepare:
                prepare()
            taken.append(run_once(command))
    return [statistics.median(taken[1:]) for taken in times]  # the first round warms the caches


def peak_megabytes(command: Command) -> float:
    """Measured by GNU time, since a child of this script would start with this script's own peak."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True, check=True)
    return int(done.stderr.split()[-1]) / 1024


@dataclass
class Report:
    missed: int = 0

    def line(self, job: str, detail: str, figure: float, target: float) -> None:
        self.missed += figure > target
        print(f"{job:<34}{detail:<44}{figure:>8.3f}  target {target:<5} {'MISSED' if figure > target else 'met'}", flush=True)

    def ratio(self, job: str, other: str, times: Sequence[float], target: float) -> None:
        self.line(job, f"{times[0] * 1000:.3f} ms, {other} {times[1] * 1000:.3f} ms", times[0] / times[1], target)
