"""Who may sign in, and as what."""

from __future__ import annotations

from typing import Any

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from timetable.models.revisions import Revisioned
from timetable.names import caseless


class Role(models.TextChoices):
    ADMIN = "admin", _("Administrator")
    SCHOOL = "school", _("Whole-school coordinator")
    COORDINATOR = "coordinator", _("Course coordinator")
    TEACHER = "teacher", _("Teacher")


class UserManager(BaseUserManager["User"]):
    def named(self, username: str) -> list[User]:
        """Those with this user name in any case, the oldest first. Only an old database can hold more than one."""
        key = caseless(username)
        found = self.filter(models.Q(username_key=key) | models.Q(username_key=None)).order_by("pk")
        return [user for user in found if caseless(user.username) == key]

    def get_by_natural_key(self, username: str | None) -> User:
        """Phones capitalise what is typed, so case matters only between accounts that differ in nothing else."""
        if not (users := self.named(username or "")):
            raise self.model.DoesNotExist
        return next((user for user in users if user.username == username), users[0])

    def create_user(self, username: str, email: str = "", password: str | None = None, **fields: object) -> User:
        user = self.model(username=username, email=email, **fields)
        user.set_password(password)
        user.save(using=self._db)
        return user

    def create_superuser(self, username: str, email: str = "", password: str | None = None, **fields: object) -> User:
        return self.create_user(username, email, password, role=Role.ADMIN, **fields)


class User(Revisioned, AbstractBaseUser):
    """An account outlives terms, so it names its courses and its teacher instead of pointing at one term's rows."""

    username = models.CharField(_("user name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    # `caseless(username)`. It is null for the later of two accounts that an old database holds under one such name.
    username_key = models.TextField(null=True, editable=False)  # noqa: DJ001
    name = models.CharField(_("name"), max_length=MAX_NAME, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    role = models.CharField(_("role"), max_length=16, choices=Role.choices, default=Role.TEACHER)
    is_active = models.BooleanField(_("may sign in"), default=True)
    courses = models.JSONField(_("coordinates"), default=list, blank=True)
    teacher_name = models.CharField(_("teaches as"), max_length=MAX_NAME, blank=True)
    # After a rename in one term, what the others still call them: {"teacher" or "course": {name: {term id: name}}}.
    former_names = models.JSONField(default=dict, blank=True, editable=False)

    objects = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        verbose_name = _("account")
        ordering = ("name", "username")
        constraints = (models.UniqueConstraint(fields=["username_key"], name="one_account_a_caseless_name"),)

    def __str__(self) -> str:
        return self.name or self.username

    def save(self, **options: Any) -> None:
        if options.get("update_fields") == ["last_login"]:  # signing in is not an edit
            AbstractBaseUser.save(self, **options)
            return
        if options.get("update_fields") is None or "username" in options["update_fields"]:
            if self._is_renamed() or not self._has_twin():
                self.username_key = caseless(self.username)
            if options.get("update_fields"):
                options["update_fields"] = [*options["update_fields"], "username_key"]
        super().save(**options)

    def clean(self) -> None:
        super().clean()
        if self._has_twin() and self._is_renamed():
            raise ValidationError({"username": _("This user name is taken.")})

    def _has_twin(self) -> bool:
        return any(user.pk != self.pk for user in User.objects.named(self.username))

    def _is_renamed(self) -> bool:
        """A new account counts as renamed."""
        return not User.objects.filter(pk=self.pk, username=self.username).exists()

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def edits_school(self) -> bool:
        """An administrator or a whole-school coordinator."""
        return self.role in (Role.ADMIN, Role.SCHOOL)

    @property
    def is_planner(self) -> bool:
        """An administrator or either kind of coordinator."""
        return self.edits_school or self.role == Role.COORDINATOR

    @property
    def lacks_course(self) -> bool:
        return self.role == Role.COORDINATOR and not self.courses

    def teacher_name_in(self, term_id: int) -> str:
        return self._name_in("teacher", self.teacher_name, term_id)

    def course_names_in(self, term_id: int) -> set[str]:
        return {self._name_in("course", name, term_id) for name in self.courses}

    def _name_in(self, table: str, name: str, term_id: int) -> str:
        return str(self.former_names.get(table, {}).get(name, {}).get(str(term_id), name))


class Invitation(models.Model):
    """A link, good once, with which an account's owner chooses a password. It also serves a forgotten one."""

    user = models.OneToOneField(User, on_delete=models.CASCADE, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.user)
