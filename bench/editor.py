"""How soon the language server's diagnostics follow an edit."""
import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any

from markdown import figure, table
from measure import Bench

MACHINE: Path = Path(__file__).resolve().parent.parent / "examples/machines/landing-gear.slog"
EDITS: int = 11


def send(pipe: IO[bytes], message: dict[str, Any]) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    pipe.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    length = int(pipe.readline().split()[1])
    pipe.readline()
    return json.loads(pipe.read(length))


def editor(bench: Bench) -> str:
    text = MACHINE.read_text()
    before, _, after = text.rpartition("all(Doors,open)")
    # Each edit, with what its diagnostics must say.
    edits = {"Breaks an invariant": (f"{before}true{after}", "_pi_"), "Breaks the syntax": (text + "p(", "expected"), "Mends both": (text, "[]")}
    times: dict[str, list[float]] = {name: [] for name in edits}
    with subprocess.Popen([bench.program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        send(server.stdin, {"id": 0, "method": "initialize", "params": {"capabilities": {}}})
        receive(server.stdout)
        send(server.stdin, {"method": "initialized", "params": {}})
        opened = {"uri": MACHINE.as_uri(), "languageId": "slog", "version": 0, "text": text}
        send(server.stdin, {"method": "textDocument/didOpen", "params": {"textDocument": opened}})
        for version, (name, (edited, sign)) in enumerate(EDITS * list(edits.items()), 1):
            change = {"textDocument": {"uri": MACHINE.as_uri(), "version": version}, "contentChanges": [{"text": edited}]}
            started = time.perf_counter()
            send(server.stdin, {"method": "textDocument/didChange", "params": change})
            while (found := receive(server.stdout)["params"])["version"] != version or sign not in str(found["diagnostics"]):
                pass
            times[name].append(1000 * (time.perf_counter() - started))
        server.kill()
    rows = [[name, figure(statistics.median(taken)), figure(max(taken))] for name, taken in times.items()]
    return table(f"Diagnostics after an edit of {MACHINE.name}", ["Edit", "Median, ms", "Slowest, ms"], rows)
