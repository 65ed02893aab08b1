"""Django's settings, from the environment. With none set, Quadro runs on SQLite alone."""

import os
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

from django.contrib.messages import constants as message_levels
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port

from solver.languages import languages
from solver.limits import MAX_FILE_BYTES, MAX_ROWS
from timetable import addresses, environment
from timetable.catalogues import compile_catalogues, language_choices
from timetable.environment import text

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/, static/ and docs/ inside the package; a checkout has them beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = environment.data_dir()

PRODUCTION = environment.flag("QUADRO_PRODUCTION")
DEBUG = environment.flag("QUADRO_DEBUG") and not PRODUCTION
SITE_URL = text("QUADRO_URL") and addresses.site_url(text("QUADRO_URL"))  # the address that people type
SECRET_KEY = os.environ.get("QUADRO_SECRET_KEY", "")
if PRODUCTION and not (SECRET_KEY and SITE_URL):
    raise ImproperlyConfigured("With QUADRO_PRODUCTION, set QUADRO_SECRET_KEY and QUADRO_URL.")
SECRET_KEY = SECRET_KEY or environment.stored_secret(DATA_DIR / "secret-key")

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *text("QUADRO_ALLOWED_HOSTS").replace(",", " ").split()]
if SITE_URL:
    ALLOWED_HOSTS.append(split_domain_port(urlsplit(SITE_URL).netloc)[0])
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
if PRODUCTION:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/?$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
# Off unless asked for: they would bind the school's other sites to HTTPS too, for a year or for good.
SECURE_HSTS_INCLUDE_SUBDOMAINS, SECURE_HSTS_PRELOAD = environment.hsts_reach(PRODUCTION)
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]  # which ask for those two

INSTALLED_APPS = [
    "timetable",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "axes",
    "ninja",  # for its own copy of the OpenAPI page's scripts
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "timetable.web.security.security_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "timetable.web.security.request_limits",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "timetable.urls"
WSGI_APPLICATION = "timetable.wsgi.application"

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_FILE_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = MAX_ROWS  # a rule may name every lesson

AUTH_USER_MODEL = "timetable.User"
LOGIN_URL = "sign_in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "sign_in"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
_VALIDATOR = "django.contrib.auth.password_validation.{}Validator"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": _VALIDATOR.format("UserAttributeSimilarity"), "OPTIONS": {"user_attributes": ("username", "email")}},
    *({"NAME": _VALIDATOR.format(name)} for name in ("MinimumLength", "CommonPassword", "NumericPassword")),
]
PASSWORD_RESET_TIMEOUT = 60 * 60
CSRF_FAILURE_VIEW = "timetable.web.security.forged"

# A whole school shares one address, and anyone can type a colleague's name: only the pair is made to wait.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_USERNAME_CALLABLE = "timetable.web.security.attempted_name"
AXES_CLIENT_IP_CALLABLE = "timetable.web.security.client_address"
AXES_LOCKOUT_CALLABLE = "timetable.web.security.locked_out"
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "old_password", "new_password1", "new_password2"]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "timetable.templatetags.layout"],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
MESSAGE_TAGS = {message_levels.ERROR: "danger"}

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # served from where they are installed: there is nothing to collect

LANGUAGES = language_choices(languages())
LANGUAGE_CODE = environment.language([code for code, _ in LANGUAGES])  # for a browser that asks for none of them
LANGUAGE_COOKIE_AGE = 365 * 24 * 60 * 60
LOCALE_PATHS = [compile_catalogues(DATA_DIR / "cache" / "locale", languages())]
TIME_ZONE = environment.time_zone()

MAIL_CONFIGURED = bool(text("EMAIL_URL"))
vars().update(environment.mail())
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = f"quadro@{urlsplit(SITE_URL).hostname or 'localhost'}"
if text("QUADRO_EMAIL_FROM"):
    DEFAULT_FROM_EMAIL = addresses.sender(text("QUADRO_EMAIL_FROM"))

CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT_OPTIONS = environment.broker()
SEARCH_THREADS = environment.count("QUADRO_THREADS", min(environment.cores(), 8))
WORKER_TIMEOUT = environment.count("QUADRO_WORKER_TIMEOUT", 30)  # seconds of silence that mean a worker is dead

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": environment.log_level()},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
