"""What the settings take from the environment and the data directory."""

import secrets
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_dir

from ptportal.storage import write_once

env = environ.Env()


def text(name: str, default: str = "") -> str:
    """A variable that is set but empty counts as not set, as compose files leave them."""
    return str(env.ENVIRON.get(name, "")).strip() or default


def number(name: str, default: float, least: float = 0) -> float:
    try:
        if least <= (value := float(text(name, str(default)))) < 1e9:
            return value
    except ValueError:
        pass
    raise ImproperlyConfigured(f"{name} must be a number of at least {least:g}.")


def switch(name: str, default: bool = False) -> bool:
    """A misspelt value must not turn a safeguard off unnoticed."""
    words = dict.fromkeys(("1", "true", "yes", "on"), True) | dict.fromkeys(("0", "false", "no", "off"), False)
    if (word := text(name, str(default)).lower()) not in words:
        raise ImproperlyConfigured(f"{name} must be 1 or 0.")
    return words[word]


def data_directory() -> Path:
    path = Path(text("PTPORTAL_DATA_DIR") or user_data_dir("ptportal", appauthor=False)).expanduser().resolve()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"PTPORTAL_DATA_DIR: {path} cannot be used: {error.strerror}.") from None
    return path


def secret_key(directory: Path) -> str:
    if stated := text("PTPORTAL_SECRET_KEY"):
        return stated
    path = directory / "secret-key"
    try:
        write_once(path, secrets.token_urlsafe(50).encode())
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"PTPORTAL_DATA_DIR: {path} cannot be used: {error.strerror}.") from None


def database(directory: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": directory / "ptportal.sqlite3"}
    if url := text("DATABASE_URL"):
        config = env.db_url_config(url)
    if config.get("ENGINE") == "django.db.backends.postgresql":
        return {"CONN_MAX_AGE": 60} | config | {"CONN_HEALTH_CHECKS": True}
    if config.get("ENGINE") != "django.db.backends.sqlite3":
        raise ImproperlyConfigured("DATABASE_URL must begin with postgres://, or be unset for SQLite.")
    # SQLite has no row locks. Taking its one write lock at BEGIN makes writers queue instead of fail.
    pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
    return config | {"OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 120, "init_command": pragmas}}
