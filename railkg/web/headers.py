"""Security and CORS headers on every response."""

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_POLICY = (
    b"default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; "
    b"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_ALWAYS = (
    (b"content-security-policy", _POLICY),
    (b"x-content-type-options", b"nosniff"),
    (b"x-frame-options", b"DENY"),
    (b"referrer-policy", b"no-referrer"),
    # Nothing here is private to a visitor or changes anything, so any page may read it.
    (b"access-control-allow-origin", b"*"),
    (b"access-control-expose-headers", b"Retry-After, Content-Disposition"),
)
METHODS = "GET, HEAD, POST, OPTIONS"


class StandardHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_ALWAYS]
            await send(message)

        answer = _preflight(Headers(scope=scope)) if scope.get("method") == "OPTIONS" else self._app
        await answer(scope, receive, send_with_headers)


def _preflight(asked: Headers) -> Response:
    allowed = {
        "Allow": METHODS,
        "Access-Control-Allow-Methods": METHODS,
        "Access-Control-Allow-Headers": asked.get("access-control-request-headers", "Accept, Content-Type"),
        "Access-Control-Max-Age": "86400",
    }
    return Response(status_code=204, headers=allowed)
