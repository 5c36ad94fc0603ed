"""Counts the test cases in meson's JSON test logs, and prints 'N passed, N failed, N skipped'.

A case counts once, however many logs have it. It has failed if it failed in any, and is skipped if
it ran in none. Programs name only the cases that fail, so the others are taken from the log in
which a program had the most: a pass may leave cases out, but has none of its own.
"""

import json
import re
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

CRITERION = re.compile(r"Synthesis: Tested: \d+ \| Passing: (\d+) \| Failing: (\d+)")
CRITERION_FAILURE = re.compile(r"^\[FAIL\] (\w+::\w+)", re.MULTILINE)
UNITTEST = re.compile(r"^Ran (\d+) tests? in .*\n\n(?:OK|FAILED)(.*)", re.MULTILINE)
UNITTEST_FAILURE = re.compile(r"^(?:FAIL|ERROR): \w+ \(([\w.]+)\)", re.MULTILINE)
PLAIN = re.compile(r"^(\d+) passed, (\d+) failed", re.MULTILINE)


@dataclass
class Run:
    """One program in one pass."""

    ran: int = 0
    skipped: int = 0
    failures: set[str] = field(default_factory=set)  # among those that ran
    verdict: str = "passed"  # meson's


def failures_of(names: list[str], count: int) -> set[str]:
    """Failures that have no name are taken to be the same in each pass."""
    return set(names) or {f"#{number}" for number in range(count)}


def reported(output: str) -> Run:
    """What a test program says of itself."""
    if match := CRITERION.search(output):
        return Run(int(match[1]) + int(match[2]), output.count("[SKIP]"),
                   failures_of(CRITERION_FAILURE.findall(output), int(match[2])))
    if match := UNITTEST.search(output):
        found = Counter({kind: int(n) for kind, n in re.findall(r"(\w+)=(\d+)", match[2])})
        failed = found["failures"] + found["errors"]
        return Run(max(0, int(match[1]) - found["skipped"]), found["skipped"],
                   failures_of(UNITTEST_FAILURE.findall(output), failed) if failed else set())
    if match := PLAIN.search(output):
        return Run(int(match[1]) + int(match[2]), 0, failures_of([], int(match[2])))
    return Run()


def read_run(entry: dict[str, str]) -> Run:
    run = reported(entry.get("stdout", "") + entry.get("stderr", ""))
    run.verdict = {"OK": "passed", "SKIP": "skipped"}.get(entry["result"], "failed")
    return run


def program_cases(runs: list[Run]) -> Counter[str]:
    """A program that reports no cases is one. One that fails outside its cases is a further one."""
    ran, total = max(run.ran for run in runs), max(run.ran + run.skipped for run in runs)
    failed = len({name for run in runs for name in run.failures})
    broke = any(run.verdict == "failed" and not run.failures for run in runs)
    if not (total or failed or broke):
        return Counter(["passed" if any(run.verdict == "passed" for run in runs) else "skipped"])
    return Counter(passed=max(0, ran - failed), failed=failed + broke, skipped=total - ran)


def main(logs: list[Path]) -> int:
    cases: Counter[str] = Counter()
    runs: dict[str, list[Run]] = defaultdict(list)
    for log in logs:
        if not log.exists():
            print(f"{log.parts[0]}: no test ran", file=sys.stderr)
            cases["failed"] += 1
            continue
        for entry in map(json.loads, log.read_text().splitlines()):
            runs[entry["name"]].append(read_run(entry))
    cases = sum(map(program_cases, runs.values()), cases)
    print(f"{cases['passed']} passed, {cases['failed']} failed, {cases['skipped']} skipped")
    return 0 if cases["passed"] and not cases["failed"] else 1


if __name__ == "__main__":
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
