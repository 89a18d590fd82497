"""Receivers of alerts, on 127.0.0.1."""

import email
import email.policy
import json
import os
import socketserver
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import patch

import pytest


@contextmanager
def serving(server):
    server.received, server.port = [], server.server_address[1]
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    with server:
        yield server
        server.shutdown()


class Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.received.append(message | {"path": self.path, "headers": dict(self.headers)})
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *_):
        pass


class Smtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 here\r\n")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"RCPT" and any(name in line for name in self.server.unknown):
                self.wfile.write(b"550 no such user\r\n")
                continue
            if verb == b"DATA":
                self.wfile.write(b"354 go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(email.message_from_bytes(content, policy=email.policy.default))
            login = b"235 welcome" if self.server.welcome else b"535 wrong password"
            reply = {b"EHLO": b"250-here\r\n250 AUTH PLAIN", b"AUTH": login, b"QUIT": b"221 bye"}.get(verb, b"250 ok")
            self.wfile.write(reply + b"\r\n")


@pytest.fixture(scope="session")
def webhook():
    """A block in which alerts go to a new webhook, and after which the environment is as it was."""

    @contextmanager
    def receiving():
        with patch.dict(os.environ), serving(ThreadingHTTPServer(("127.0.0.1", 0), Hook)) as server:
            server.status, server.url = 200, f"http://127.0.0.1:{server.port}"
            for name in [name for name in os.environ if name.startswith(("PREFECT_", "HINDSEA_"))]:
                del os.environ[name]
            os.environ["HINDSEA_ALERT_WEBHOOK"] = f"{server.url}/s3cret-path"
            os.environ["HINDSEA_ALERT_WEBHOOK_TOKEN"] = "s3cret-token"
            yield server

    return receiving


@pytest.fixture
def hook(clean_environment, webhook):
    with webhook() as server:
        yield server


@pytest.fixture
def mail(clean_environment):
    with serving(socketserver.ThreadingTCPServer(("127.0.0.1", 0), Smtp)) as server:
        server.welcome, server.unknown = True, []
        os.environ["HINDSEA_ALERT_EMAIL"] = (
            f"mailto://ops:s3cret-word@127.0.0.1:{server.port}?from=hindsea@example.org&to=master@example.org"
        )
        yield server
