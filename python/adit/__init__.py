"""Adit finds which segments of a table behave differently, why a number changed, and what is bought together.

Every verb of the command line is a function here, and its options are keyword arguments::

    found = adit.rules(frame, target="churn=yes")
    found.rows
"""

from adit import _verbs
from adit._errors import AditError, AditWarning
from adit._result import Result
from adit._server import Server as _Server
from adit._verbs import *  # noqa: F403
from adit._verbs import Verbs
from adit._workbench import Workbench, open


def connect(address: str, *, token: str | None = None, tls_ca: str | None = None) -> Verbs:
    """The same verbs, run by a server.

    Parameters
    ----------
    address
        That of the server's workbench, as `host:7274` or `https://host:7274`.
    token
        The server's token, if it has one. Default: `$ADIT_TOKEN`.
    tls_ca
        A PEM file with the certificates to trust, which implies TLS.
    """
    return Verbs(_Server(address, token, tls_ca))


__all__ = ["AditError", "AditWarning", "Result", "Verbs", "Workbench", "connect", "open"]
__all__ += _verbs.__all__
