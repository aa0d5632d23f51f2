"""The address of a server that the user names."""

from contextlib import suppress

import httpx

from solver.case.problems import InputError, Problem


def web_address(url: str, server: str, remedy: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, UnicodeError):
        address = httpx.URL(url.strip())
        is_plain = address.host and not address.query and not address.fragment
        if address.scheme in ("http", "https") and is_plain and 0 <= (address.port or 0) < 2**16:
            return address
    raise InputError(Problem(f"The {server}'s address is not a plain http or https one.", remedy))


def may_use_proxy(address: httpx.URL) -> bool:
    """A proxy cannot reach a server on this machine."""
    return address.host not in ("localhost", "127.0.0.1", "::1")


def without_password(address: httpx.URL) -> str:
    return str(address.copy_with(userinfo=b"")).rstrip("/")
