"""Adds up the test cases in meson's JSON test logs, and prints 'N passed, N failed, N skipped'."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

CRITERION = re.compile(r"Synthesis: Tested: \d+ \| Passing: (\d+) \| Failing: (\d+)")
UNITTEST = re.compile(r"^Ran (\d+) tests? in .*\n\n(?:OK|FAILED)(.*)", re.MULTILINE)
PLAIN = re.compile(r"^(\d+) passed, (\d+) failed", re.MULTILINE)


def reported_cases(output: str) -> Counter[str]:
    """What a test program says of itself."""
    if match := CRITERION.search(output):
        return Counter(passed=int(match[1]), failed=int(match[2]), skipped=output.count("[SKIP]"))
    if match := UNITTEST.search(output):
        found = Counter({kind: int(n) for kind, n in re.findall(r"(\w+)=(\d+)", match[2])})
        failed, skipped = found["failures"] + found["errors"], found["skipped"]
        return Counter(passed=max(0, int(match[1]) - failed - skipped), failed=failed,
                       skipped=skipped)
    if match := PLAIN.search(output):
        return Counter(passed=int(match[1]), failed=int(match[2]))
    return Counter()


def program_cases(entry: dict[str, str]) -> Counter[str]:
    """The cases of one program. Meson's verdict stands if the program's own count lacks it."""
    cases = reported_cases(entry.get("stdout", "") + entry.get("stderr", ""))
    verdict = {"OK": "passed", "SKIP": "skipped"}.get(entry["result"], "failed")
    if not cases.total() or (verdict == "failed" and not cases["failed"]):
        cases[verdict] += 1
    return cases


def main(logs: list[Path]) -> int:
    cases: Counter[str] = Counter()
    for log in logs:
        if not log.exists():
            print(f"{log.parts[0]}: no test ran", file=sys.stderr)
            cases["failed"] += 1
            continue
        for line in log.read_text().splitlines():
            cases += program_cases(json.loads(line))
    print(f"{cases['passed']} passed, {cases['failed']} failed, {cases['skipped']} skipped")
    return 0 if cases["passed"] and not cases["failed"] else 1


if __name__ == "__main__":
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
