"""Django's settings. docs/operating.md lists the environment variables behind them."""

from pathlib import Path
from urllib.parse import urlsplit

from csp.constants import NONE, SELF

from evaluation.version import __version__
from ptportal import environment
from ptportal.environment import number, switch, text

PACKAGE_DIR = Path(__file__).resolve().parent
DATA_DIR = environment.data_directory()
MEDIA_ROOT = DATA_DIR / "files"
SECRET_KEY = environment.secret_key(DATA_DIR)
DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DEBUG = switch("PTPORTAL_DEBUG")

PORTAL_NAME = text("PTPORTAL_NAME", "ptportal")
PORTAL_URL = text("PTPORTAL_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", urlsplit(PORTAL_URL).hostname or "localhost"]
ALLOWED_HOSTS += text("PTPORTAL_ALLOWED_HOSTS").replace(",", " ").split()
CSRF_TRUSTED_ORIGINS = [PORTAL_URL]
HTTPS = PORTAL_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 * HTTPS
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS else None
SECURE_REDIRECT_EXEMPT = [r"^(health|ready)/$"]

INSTALLED_APPS = [
    *(
        f"ptportal.{app}"
        for app in ("server", "demo", "archives", "dashboards", "reports", "scoring", "results", "rounds")
    ),
    *(f"ptportal.{app}" for app in ("privacy", "records", "appeals", "studies", "announcements", "dispatch")),
    *(f"ptportal.{app}" for app in ("laboratories", "techniques", "programmes", "accounts", "audit", "jobs", "pages")),
    *(f"django.contrib.{app}" for app in ("admin", "auth", "contenttypes", "sessions", "messages", "staticfiles")),
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_countries",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "ptportal.accounts.middleware.SecondFactorMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "ptportal.pages.middleware.PageMiddleware",
]
ROOT_URLCONF = "ptportal.urls"
WSGI_APPLICATION = "ptportal.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "ptportal.pages.templatetags.display"],
        },
    }
]
FORM_RENDERER = "ptportal.pages.forms.Renderer"

# Served straight from the installed packages, so that there is no step to collect them.
STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE_DIR / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 600
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"

MOST_UPLOAD_BYTES = 20 * 2**20
DATA_UPLOAD_MAX_MEMORY_SIZE = FILE_UPLOAD_MAX_MEMORY_SIZE = MOST_UPLOAD_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 100_000

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "ptportal.accounts.adapter.Adapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
SIGN_UP_IS_OPEN = switch("PTPORTAL_SIGN_UP", True)
REQUIRE_SECOND_FACTOR = switch("PTPORTAL_REQUIRE_SECOND_FACTOR")
MFA_TOTP_ISSUER = PORTAL_NAME
MFA_TOTP_TOLERANCE = 1
ACCOUNT_RATE_LIMITS = {"login": "120/m/ip", "login_failed": "20/m/ip,5/5m/key"}
ALLAUTH_TRUSTED_PROXY_COUNT = int(number("PTPORTAL_PROXIES", int(HTTPS)))
API_REQUESTS_PER_MINUTE = int(number("PTPORTAL_API_RATE", 1200))
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "sign_in_attempts",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    "process": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 10_000}},
}
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_LOGIN_ON_PASSWORD_RESET = True
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"

DEFAULT_FROM_EMAIL = text("PTPORTAL_FROM_EMAIL", "ptportal@localhost")
EMAIL_TIMEOUT = 20
globals().update(environment.env.email_url_config(text("EMAIL_URL", "consolemail://")))

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["ptportal.accounts.authentication.BearerAuthentication"],
    "DEFAULT_THROTTLE_CLASSES": ["ptportal.rest.throttles.PerMinute"],
    "NUM_PROXIES": ALLAUTH_TRUSTED_PROXY_COUNT,
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["ptportal.rest.formats.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "ptportal.rest.schema.Schema",
    "DEFAULT_METADATA_CLASS": "ptportal.rest.options.PointerToSchema",
    "EXCEPTION_HANDLER": "ptportal.rest.problems.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": f"{PORTAL_NAME} API",
    "DESCRIPTION": "Submit results to proficiency tests, run rounds and read their scores. "
    + (f"A user may send {API_REQUESTS_PER_MINUTE} requests a minute." if API_REQUESTS_PER_MINUTE else ""),
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    # Choices stay where they are used, and need no names of their own.
    "POSTPROCESSING_HOOKS": [],
    "SORT_OPERATIONS": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

CELERY_BROKER_URL = text("CELERY_BROKER_URL")
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10}
JOB_SILENCE_SECONDS = number("PTPORTAL_JOB_SILENCE", 30, least=1)
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "jobs.sweep", "schedule": JOB_SILENCE_SECONDS / 2, "options": {"expires": JOB_SILENCE_SECONDS}}
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"class": "ptportal.logs.Discreet", "format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # A refused request's path may hold a participant's code, and a short queue is no news.
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "ptportal": {"level": "INFO"},
    },
}
