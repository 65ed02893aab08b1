from typing import Any

import django.db.models.deletion
import django.db.models.functions.datetime
from django.conf import settings
from django.db import migrations, models

from timetable.names import caseless


def fill_username_keys(apps: Any, schema_editor: Any) -> None:
    """Of accounts whose names differ only in case, the oldest gets the key. All are kept as they are."""
    users, taken = apps.get_model("timetable", "User").objects, set()
    for pk, username in list(users.order_by("pk").values_list("pk", "username")):
        if (key := caseless(username)) not in taken:
            taken.add(key)
            users.filter(pk=pk).update(username_key=key)


class Migration(migrations.Migration):
    dependencies = [
        ("timetable", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Mail",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("notice", "Notice"), ("invitation", "Invitation"), ("reset", "Reset")],
                        default="notice",
                        max_length=12,
                    ),
                ),
                ("name", models.TextField()),
                ("address", models.TextField()),
                ("subject", models.TextField()),
                ("body", models.TextField(blank=True)),
                ("seed", models.CharField(blank=True, max_length=64)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("sent", "Sent"),
                            ("failed", "Not sent"),
                            ("outdated", "No longer needed"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("tries", models.PositiveSmallIntegerField(default=0)),
                ("next_try", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                (
                    "cause",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("unreachable", "The mail server did not answer."),
                            ("insecure", "No secure connection to the mail server could be made."),
                            ("password", "The mail server did not accept Quadro's user name and password."),
                            ("sender", "The mail server did not accept Quadro's address as the sender."),
                            ("address", "This address was refused."),
                            ("message", "The mail server refused the message."),
                            (
                                "key",
                                "The link cannot be made: QUADRO_SECRET_KEY has changed, or the worker has another one.",
                            ),
                        ],
                        max_length=12,
                    ),
                ),
                ("reply", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ServedFeed",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("owner", models.CharField(max_length=40)),
                ("changed", models.BigIntegerField(default=0)),
                ("events", models.JSONField(default=dict)),
            ],
        ),
        migrations.RemoveConstraint(
            model_name="user",
            name="one_account_a_name",
        ),
        migrations.AddField(
            model_name="user",
            name="username_key",
            field=models.TextField(editable=False, null=True),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(fields=("username_key",), name="one_account_a_caseless_name"),
        ),
        migrations.AddField(
            model_name="mail",
            name="user",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="mails",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="servedfeed",
            name="term",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="served_feeds", to="timetable.term"
            ),
        ),
        migrations.AddConstraint(
            model_name="servedfeed",
            constraint=models.UniqueConstraint(fields=("term", "owner"), name="feed_served_once"),
        ),
        migrations.RunPython(fill_username_keys, migrations.RunPython.noop),
    ]
