"""Starting the dashboard."""

import errno
import os
import socket
import subprocess
import sys
from pathlib import Path

from moodviz.errors import InputError

_PACKAGE = Path(__file__).resolve().parent.parent
_EVERYWHERE = ("0.0.0.0", "::")


def _script() -> Path:
    """The wheel's copy of app.py, or else the one in the checkout."""
    installed = _PACKAGE / "_dashboard" / "app.py"
    return installed if installed.exists() else _PACKAGE.parent / "app.py"


def _check_address(host: str, port: int) -> None:
    if not 1 <= port <= 65535:
        raise InputError(f"The port must be between 1 and 65535, not {port}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.socket(family) as probe:
            if os.name == "posix":  # as the server does, so that a restart is not refused
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is already in use, perhaps by another moodviz. "
                "Stop that, or choose another port with --port."
            ) from None
        raise InputError(f"Cannot listen on {host!r}, port {port}: {error}.") from None


def _name_for(host: str) -> str:
    return "localhost" if host in _EVERYWHERE else host


def command_line(host: str, port: int, open_browser: bool) -> list[str]:
    """Flags outrank any Streamlit settings of the user's, so these hold wherever it is started."""
    settings = {
        "server.address": host,
        "server.port": port,
        "server.showEmailPrompt": "false",
        "server.fileWatcherType": "none",
        "logger.hideWelcomeMessage": "true",
        "browser.gatherUsageStats": "false",
        # Unless told its name, Streamlit asks a service on the internet for its public address.
        "browser.serverAddress": _name_for(host),
    }
    if not open_browser:
        settings["server.headless"] = "true"
    flags = [f"--{name}={value}" for name, value in settings.items()]
    # -P: a numpy.py or statistics.py in the user's folder must not shadow the real one.
    return [sys.executable, "-P", "-m", "streamlit", "run", str(_script()), *flags]


def _base_path() -> str:
    """Streamlit serves the pages under it, if the environment or a config.toml sets one."""
    from streamlit import get_option  # slow to import, and the other commands do without

    path = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", get_option("server.baseUrlPath"))
    return f"/{path.strip('/')}/" if path.strip("/") else "/"


def serve(host: str, port: int, open_browser: bool) -> None:
    _check_address(host, port)
    command = command_line(host, port, open_browser)
    name, path = _name_for(host), _base_path()
    print(
        f"moodviz is starting at http://{f'[{name}]' if ':' in name else name}:{port}{path} "
        "(Ctrl-C stops it)."
    )
    if host in _EVERYWHERE:
        print(f"Others can try http://{socket.gethostname()}:{port}{path}. There is no login.")
    sys.stdout.flush()
    # glibc keeps freed memory in a pool for each thread, and every visitor is a thread.
    environment = {"MALLOC_ARENA_MAX": "2", **os.environ}
    if os.name == "posix":
        # The server takes this process's place, so there is nothing for Ctrl-C to leave behind.
        os.execve(sys.executable, command, environment)
    subprocess.run(command, env=environment, check=False)
