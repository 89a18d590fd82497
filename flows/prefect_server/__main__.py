"""The program that is Prefect's server, on a socket of 127.0.0.1. A temporary one has no scheduler and no UI."""

import socket
import sys

import uvicorn
from prefect.server.api.server import create_app

from ...models.core.garbage import collect_garbage_seldom


class _Server(uvicorn.Server):
    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        print(f"Listening on port {self.config.port}.", flush=True)


if __name__ == "__main__":
    collect_garbage_seldom()
    port, kind = sys.argv[1:]
    app = create_app(ephemeral=kind == "temporary-server", final=True)
    config = uvicorn.Config(
        app, "127.0.0.1", int(port), log_level="warning", lifespan="on", timeout_graceful_shutdown=5
    )
    _Server(config).run()
