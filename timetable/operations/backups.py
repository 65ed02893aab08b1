"""Everything in one zip file that either database can read: a manifest, and a line of JSON for each row.

Rows are read and written through the models as the migrations describe them, not as the code has them today. So a
database can be saved before it is migrated, and an old backup is loaded as it was and then migrated.
"""

from __future__ import annotations

import json
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

FORMAT = 1
APP = "timetable"
_MANIFEST = "quadro-backup.json"
# True of one moment only. A restore must not send old e-mails again, or take a feed's stamps back.
_PASSING = ("worker", "upload", "mail", "servedfeed")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, LookupError, ValueError, TypeError)


class BackupError(Exception):
    pass


def _applied(executor: MigrationExecutor) -> list[str]:
    return sorted(name for app, name in executor.loader.applied_migrations if app == APP)


def _refuse_newer(executor: MigrationExecutor, migrations: list[str], what: str) -> None:
    if unknown := [name for name in migrations if (APP, name) not in executor.loader.disk_migrations]:
        raise BackupError(f"{what} is of a newer Quadro: this one does not know {unknown[0]}. Upgrade Quadro.")


def _models(executor: MigrationExecutor, migrations: list[str]) -> dict[str, Any]:
    apps = executor.loader.project_state([(APP, name) for name in migrations]).apps
    found = apps.get_app_config(APP).get_models(include_auto_created=True)
    return {str(model._meta.model_name): model for model in found}


@contextmanager
def _one_moment() -> Iterator[None]:
    """A transaction that sees no later change, and keeps no writer waiting."""
    sqlite: Any = connection if connection.vendor == "sqlite" else None
    outermost = not connection.in_atomic_block
    connection.ensure_connection()
    mode = sqlite and sqlite.transaction_mode
    if sqlite:
        sqlite.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if outermost and not sqlite:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
    finally:
        if sqlite:
            sqlite.transaction_mode = mode


def write_backup(output: IO[bytes]) -> dict[str, int]:
    """Returns the number of rows of each table. Quadro may be running meanwhile."""
    executor = MigrationExecutor(connection)
    migrations, counts = _applied(executor), {}
    if not migrations:
        raise BackupError("There is nothing to back up: this database was never set up.")
    _refuse_newer(executor, migrations, "The database")
    with _one_moment(), zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, model in _models(executor, migrations).items():
            if name not in _PASSING:
                counts[name] = 0
                with archive.open(f"{name}.jsonl", "w", force_zip64=True) as member:
                    for row in model._base_manager.order_by("pk").values().iterator(chunk_size=100):
                        member.write(json.dumps(row, default=lambda value: value.isoformat()).encode() + b"\n")
                        counts[name] += 1
        made = timezone.now().isoformat()
        manifest = {"format": FORMAT, "made": made, "migrations": migrations, "rows": counts}
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    return counts


def save_backup(file: Path | None = None, reason: str = "backup") -> Path:
    """By default in the data folder. The file appears whole or not at all, and only its owner can read it."""
    if file is None:
        file = settings.DATA_DIR / "backups" / f"quadro-{timezone.localtime():%Y%m%d-%H%M%S}-{reason}.zip"
        file.parent.mkdir(exist_ok=True)
    unfinished = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        unfinished.touch(mode=0o600)
        with unfinished.open("wb") as output:
            write_backup(output)
            output.flush()
            os.fsync(output.fileno())
        unfinished.replace(file)
    except OSError as error:
        raise BackupError(f"Cannot write {file}: {error.strerror}.") from error
    finally:
        if os.path.exists(unfinished):
            unfinished.unlink()
    return file


def back_up_before_migrating() -> Path | None:
    """None if the database is new or up to date."""
    executor = MigrationExecutor(connection)
    _refuse_newer(executor, _applied(executor), "The database")
    if _applied(executor) and executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return save_backup(reason="before-upgrade")
    return None


def restore_backup(source: IO[bytes], replace: bool = False) -> Path | None:
    """Loads all of a backup or none. With `replace`, returns where the data that it replaced was saved."""
    executor = MigrationExecutor(connection)
    archive, manifest = _open(source)
    _refuse_newer(executor, manifest["migrations"], "This backup")
    _refuse_newer(executor, _applied(executor), "The database")
    present = _models(executor, _applied(executor)) if _applied(executor) else {}
    in_use = any(model._base_manager.exists() for name, model in present.items() if name not in _PASSING)
    if in_use and not replace:
        raise BackupError("This install already has data. Add --replace to replace it; it is backed up first.")
    earlier = save_backup(reason="before-restore") if in_use else None
    with connection.constraint_checks_disabled(), transaction.atomic():  # SQLite can alter tables only this way
        tables = [model._meta.db_table for model in present.values()]
        tables += [name for name in connection.introspection.table_names() if name == "django_session"]
        connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables, allow_cascade=True))
        executor.migrate([(APP, manifest["migrations"][-1])])
        connection.check_constraints()  # on PostgreSQL this defers again the keys that a migration made immediate
        _admit_twins()
        try:
            _load(archive, manifest["rows"], _models(executor, manifest["migrations"]))
        except (*_DAMAGE, AttributeError, ValidationError, DataError, IntegrityError) as error:
            raise BackupError(f"This backup is damaged, and nothing was changed: {error}") from error
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    return earlier


def _admit_twins() -> None:
    """The first migration's index on lower(username) lets Érica and érica in on SQLite, and not on PostgreSQL.

    A later migration, which keeps both accounts, drops it if it is still there.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("DROP INDEX IF EXISTS one_account_a_name")


def _open(source: IO[bytes]) -> tuple[zipfile.ZipFile, dict[str, Any]]:
    try:
        archive = zipfile.ZipFile(source)
        with archive.open(_MANIFEST) as member:
            manifest = json.loads(member.read(2**20))
        if manifest["format"] > FORMAT:
            found = f"This backup is of format {manifest['format']}, and this Quadro reads up to format {FORMAT}"
            raise BackupError(f"{found}. Upgrade Quadro.")
        manifest["migrations"] = [str(name) for name in manifest["migrations"]]
        if not manifest["migrations"] or not dict(manifest["rows"]):
            raise ValueError("an empty manifest")
    except _DAMAGE as error:
        raise BackupError("This file is not a backup of Quadro, or is damaged. Nothing was changed.") from error
    return archive, manifest


def _load(archive: zipfile.ZipFile, counts: dict[str, int], models: dict[str, Any]) -> None:
    for name, model in models.items():
        if name in _PASSING:
            continue
        columns = {field.attname: field for field in model._meta.concrete_fields}
        for field in columns.values():  # these models are copies, so the application's keep their behaviour
            field.auto_now = field.auto_now_add = False
        with archive.open(f"{name}.jsonl") as member:
            while rows := [json.loads(line) for line in islice(member, 100)]:
                model._base_manager.bulk_create(
                    model(**{column: field.to_python(row[column]) for column, field in columns.items()}) for row in rows
                )
        if model._base_manager.count() != counts[name]:
            raise ValueError(f"{name} should have {counts[name]} rows")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
