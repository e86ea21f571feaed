"""A process between ours and Konclude, so that neither Konclude nor its files outlive ours, however that ends.

It reads one line of JSON, with a command and the files for its folder, and prints the command's exit code, its log and
the file that it wrote. Any further input, or the end of it, kills the command. It imports nothing of the package.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path


def main() -> None:
    job = json.loads(sys.stdin.buffer.readline())
    with tempfile.TemporaryDirectory(prefix="lode-konclude-") as folder:
        for name, text in job["files"].items():
            Path(folder, name).write_bytes(text.encode())
        process = subprocess.Popen(
            job["command"], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )

        def kill_when_abandoned() -> None:
            os.read(0, 1)
            process.kill()

        threading.Thread(target=kill_when_abandoned, daemon=True).start()
        log, result = process.communicate()[0], Path(folder, job["result"])
        texts = (each.decode(errors="replace") for each in (log, result.read_bytes() if result.exists() else b""))
    print(json.dumps([process.returncode, *texts]))


if __name__ == "__main__":
    main()
