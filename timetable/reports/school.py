"""Changes the school's name and logo."""

from __future__ import annotations

from base64 import b64encode

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from timetable.accounts import audit
from timetable.models import School, User


@transaction.atomic
def set_school(user: User, name: str, logo: bytes | None = None) -> None:
    """`logo` comes from `clean_logo`. Empty removes the present one, and None keeps it."""
    school, _created = School.objects.select_for_update().get_or_create(pk=School.ONLY)
    stored = school.logo if logo is None else b64encode(logo).decode()
    details: list[audit.Detail] = [(_("Name"), school.name, name)] if name != school.name else []
    if stored != school.logo:
        details.append((_("Logo"), school.logo and _("the earlier picture"), stored and _("a new picture")))
    if details:
        school.name, school.logo = name, stored
        school.save()
        audit.record(user, audit.CHANGED, school, details)
