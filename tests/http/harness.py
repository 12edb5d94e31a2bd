"""Starts the daemon on a free loopback port, and talks to it."""

import contextlib
import gzip
import http.client
import json
import os
import re
import socket
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("BUILD", "build")).resolve()
PATIENCE = 120  # seconds; only to end a hang


def eventually(condition):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)
    return value


def clean_environment(**extra):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("TETHERD_")}
    return {**inherited, **extra}


def encode(body):
    return json.dumps(body).encode() if isinstance(body, dict) else body


def message(method, path, body=b"", **headers):
    """The bytes of a request. A header's name is written like Content_Length."""
    body = encode(body)
    headers = {"Host": "localhost", "Content_Length": len(body), **headers}
    lines = [f"{k.replace('_', '-')}: {line}\r\n" for k, v in headers.items() if v is not None
             for line in (v if isinstance(v, list) else [v])]
    return f"{method} {path} HTTP/1.1\r\n{''.join(lines)}\r\n".encode("latin-1") + body


class Answer:
    def __init__(self, response):
        self.status = response.status
        self.headers = response.headers
        self.body = response.read()

    @classmethod
    def read(cls, connection):
        response = http.client.HTTPResponse(connection)
        response.begin()
        return cls(response)

    @property
    def json(self):
        return json.loads(self.content)

    @property
    def content(self):
        is_gzip = self.headers["Content-Encoding"] == "gzip"
        return gzip.decompress(self.body) if is_gzip else self.body

    def ok(self, status=200):
        assert self.status == status, self.body
        return self.json

    def refused(self, status, code, *words):
        """Checks that this is that problem, and that its detail has these words."""
        problem = self.ok(status)
        assert self.headers["Content-Type"] == "application/problem+json"
        assert (problem["status"], problem["code"]) == (status, code), problem
        for word in words:
            assert word in problem["detail"], problem
        return problem


class Client:
    def __init__(self, port):
        self.port = port

    def ask(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        with contextlib.closing(connection):
            connection.request(method, path, encode(body), headers or {})
            return Answer(connection.getresponse())

    def get(self, path, headers=None):
        return self.ask("GET", path, None, headers)

    def post(self, path, body, headers=None):
        return self.ask("POST", path, body, headers)

    def store(self, chart):
        return self.post("/maps", chart).ok(201)["id"]

    def connect(self, first_bytes=b""):
        connection = socket.create_connection(("127.0.0.1", self.port), timeout=PATIENCE)
        connection.sendall(first_bytes)
        return connection

    def send(self, method, path, body=b"", **headers):
        """Returns the connection, with the answer still to be read."""
        return self.connect(message(method, path, body, **headers))

    def metrics(self):
        lines = self.get("/metrics").body.decode().splitlines()
        samples = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
        return {name.removeprefix("tetherd_"): float(value) for name, value in samples}

    def wait_for(self, metric, value):
        eventually(lambda: self.metrics().get(metric) == value)


class Daemon(Client):
    """Replicas share their maps by sharing `folder`."""

    def __init__(self, folder, *flags, env=None, program=BUILD / "tetherd", **options):
        self.data = folder / "data"
        self.log_path = folder / f"log-{time.monotonic_ns()}"
        defaults = ["--port", "0", "--threads", "2", "--data-dir", self.data]
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [program, *defaults, *map(str, flags)],
                **{"stdout": subprocess.PIPE, "stderr": log, "cwd": folder, **options},
                env=clean_environment(**(env or {})),
            )
        banner = self.process.stdout.readline().decode()
        assert banner, self.log_path.read_text()
        super().__init__(int(re.search(r":(\d+)$", banner)[1]))

    def log(self):
        lines = self.log_path.read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines if line.startswith("{")]

    def logged(self, request_id):
        def lines():
            return [line for line in self.log() if line.get("request_id") == request_id]

        [line] = eventually(lines)
        return line

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def wait_for_exit(self):
        """A sanitiser's finding, a leak included, shows here."""
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.kill()
        assert status == 0, self.log_path.read_text()[-8000:]

    def stop(self):
        if self.process.returncode is None:
            self.process.terminate()
            self.wait_for_exit()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
