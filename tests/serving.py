"""A real server in a process of its own."""

import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil

import railkg

SAMPLE = sorted((Path(railkg.__file__).parent / "sample").glob("*.txt"))
RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


class Server(httpx.Client):
    def __init__(self, url, process):
        super().__init__(base_url=url, timeout=120, trust_env=False)
        self.url, self.endpoint, self.process = url, f"{url}/sparql", process

    def query(self, text, accept="*/*", **parameters):
        return self.get("/sparql", params={"query": text, **parameters}, headers={"Accept": accept})

    def value(self, text):
        """The first value of the first solution."""
        response = self.query(text).raise_for_status()
        return next(iter(response.json()["results"]["bindings"][0].values()))["value"]

    def workers(self):
        return psutil.Process(self.process.pid).children()


@contextmanager
def serving(library, **limits):
    code = f"from railkg.web import Limits, serve; serve({str(library)!r}, port=0, limits=Limits(**{limits!r}))"
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True) as process:
        try:
            announced = re.search(r"http://127\.0\.0\.1:\d+", line := process.stderr.readline())
            assert announced, line + process.stderr.read()
            with Server(announced[0], process) as server:
                server.query("ASK {}").raise_for_status()
                yield server
        finally:
            process.terminate()
        assert "Traceback" not in (log := process.stderr.read()), log
