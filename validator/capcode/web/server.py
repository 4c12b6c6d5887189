"""The server: who may ask, and where each request goes."""

import secrets
import signal
import socket
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import quote

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.web.auction import Auction
from capcode.web.pages import POLICY, Reply, refusal, shell
from capcode.web.worker import Worker

HOST = "127.0.0.1"
_MEDIA = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": f"{POLICY}; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    """The token is the first part of the path, so that every relative address carries it."""

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self.app, self.token = app, token.encode()
        self.hosts = {f"{HOST}:{port}", f"localhost:{port}"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refused = PlainTextResponse("Open the address that capcode serve printed.", 403)
        await (self.app if self._admits(scope) else refused)(scope, receive, guarded)

    def _admits(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host, token = headers.get("host", ""), f"{scope['path']}/".split("/")[1]
        own = headers.get("origin", f"http://{host}") == f"http://{host}"
        return (
            host in self.hosts
            and own
            and secrets.compare_digest(token.encode(errors="replace"), self.token)
        )


def application(auction: Auction, worker: Worker) -> Starlette:
    files = shell(auction, "server")

    async def static(request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        if name not in files:
            return Response(status_code=404)
        return Response(files[name], media_type=_MEDIA[Path(name).suffix])

    async def ask(request: Request) -> Response:
        name, body = request.path_params.get("name"), bytearray()
        limit = limits.TREE_BYTES if name else limits.FILE_BYTES
        async for piece in request.stream():
            body += piece
            limit.enforce(len(body), Location(request.query_params.get("name", "")))
        address = f"view/{name}" if name else f"file?{request.url.query}"
        reply = await run_in_threadpool(worker.ask, request.method, address, bytes(body))
        stopped = CapcodeError(
            "the job was stopped", "Change a choice, or choose a task, to run it again."
        )
        return _response(reply or refusal(stopped, 409))

    async def cancel(request: Request) -> Response:
        worker.cancel()
        return Response(status_code=204)

    async def refuse(request: Request, error: Exception) -> Response:
        return (
            _response(refusal(error))
            if isinstance(error, CapcodeError)
            else Response(status_code=400)
        )

    routes = [
        Route("/{token}/", static),
        Route("/{token}/file", ask, methods=["GET", "PUT", "POST", "DELETE"]),
        Route("/{token}/cancel", cancel, methods=["POST"]),
        Route("/{token}/view/{name}", ask, methods=["POST"]),
        Route("/{token}/{name}", static),
    ]
    return Starlette(
        routes=routes, exception_handlers={CapcodeError: refuse, ClientDisconnect: refuse}
    )


def _response(reply: Reply) -> Response:
    if not reply.filename:
        return Response(reply.body, reply.status, media_type="text/html")
    saved = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(reply.filename)}"}
    return Response(reply.body, headers=saved, media_type="application/octet-stream")


def serve(port: int, announce: Callable[[str], None], auction: Mapping[str, bytes] = {}) -> None:
    """Serve the page until the process is interrupted. Port 0 means any free port.

    `auction` has the files of the rules and tables with which the page opens.
    """
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise CapcodeError(
            f"port {port} cannot be used ({error.strerror})", "Leave out --port."
        ) from None
    # So that the uploads are removed then too. uvicorn passes SIGTERM on once it has stopped.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    with listener, tempfile.TemporaryDirectory(prefix="capcode-") as private:
        (folder := Path(private).resolve() / "uploads").mkdir()
        for name, data in auction.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        worker = Worker(folder)
        app = Guard(application(Auction.among(auction), worker), port, token)
        config = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        try:
            announce(f"http://{HOST}:{port}/{token}/")
            uvicorn.Server(config).run([listener])
        finally:
            worker.cancel()
