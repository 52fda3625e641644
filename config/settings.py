"""Settings for embedded and cluster mode. docs/operations.md lists the environment variables."""

import os
from typing import Any
from urllib.parse import unquote, urlsplit

import dj_database_url

from config import environment

DATA_FOLDER = environment.open_data_folder()
DATABASE_URL, REDIS_URL = environment.read_cluster_urls()
CLUSTER = bool(DATABASE_URL)

DEBUG = False
SECRET_KEY = environment.read_secret(DATA_FOLDER / "secret.key")
JOURNAL_KEY = environment.read_secret(DATA_FOLDER / "journal.key")

# Limits

MAX_BODY_BYTES = environment.read_number("MACS_MAX_BODY_BYTES", 10 * 2**20)
MAX_UPLOAD_BYTES = environment.read_number("MACS_MAX_UPLOAD_BYTES", 100 * 2**20)
MAX_EXTRACT_BYTES = environment.read_number("MACS_MAX_EXTRACT_BYTES", 2 * 2**30)
MAX_SOCKETS_PER_ACCOUNT = environment.read_number("MACS_MAX_SOCKETS_PER_ACCOUNT", 1000)
MAX_REQUESTS_PER_MINUTE = environment.read_number("MACS_MAX_REQUESTS_PER_MINUTE", 12_000)
MAX_SOCKET_BACKLOG_BYTES = environment.read_number("MACS_MAX_SOCKET_BACKLOG_BYTES", 16 * 2**20)
MAX_LOOKUPS_PER_MINUTE = environment.read_number("MACS_MAX_LOOKUPS_PER_MINUTE", 120)
MAX_ARRIVALS_PER_MINUTE = environment.read_number("MACS_MAX_ARRIVALS_PER_MINUTE", 30)
MAX_WAITING_ARRIVALS = environment.read_number("MACS_MAX_WAITING_ARRIVALS", 200)
HEARTBEAT_SECONDS = environment.read_number("MACS_HEARTBEAT_SECONDS", 10)
TOKEN_DAYS = environment.read_number("MACS_TOKEN_DAYS", 90)
REQUEST_THREADS = environment.read_number("MACS_REQUEST_THREADS", 8)
ALLOWED_NETWORKS = environment.read_networks("MACS_ALLOWED_NETWORKS")
STALLED_SECONDS = environment.read_number("MACS_STALLED_SECONDS", 60)
LOCK_TIMEOUT_SECONDS = 20
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_BODY_BYTES

# Applications

INSTALLED_APPS = [
    "config",
    "console",
    "mac",
    "areacommand",
    "incidents",
    "agencies",
    "core",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "core.web.middleware.observe",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "core.web.static.StaticFiles",
    "core.web.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "core.web.middleware.check_address",
    "allauth.account.middleware.AccountMiddleware",
    "console.frame.middleware.same_account",
    "console.administration.signin.second_factor.insist_on_second_factor",
]
# The printed forms span every section, so planning is given this function and does not import it.
PLAN_COMPOSER = "incidents.ics_forms.assembly.compose_approved_plan"
PLAN_CONTENT_DIGEST = "incidents.ics_forms.assembly.digest_printed_content"
ROOT_URLCONF = "config.urls"
ASGI_APPLICATION = "config.asgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # Each part of the console keeps its templates beside its pages.
        "DIRS": sorted(environment.package_folder("console").glob("*/**/templates")),
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "console.frame.demo_marker.demo_notice",
            ],
            "builtins": [
                "django.templatetags.static",
                "django.contrib.humanize.templatetags.humanize",
                "console.frame.tabs",
                "console.frame.tags",
                "console.administration.data.tags",
                "console.forms.tags",
                "console.mac.eoc.boards.tags",
                "console.mac.information.evacuation.tags",
                "console.mac.information.releases.tags",
                "console.mac.eoc.requests.tags",
                "console.incidents.logistics.requests.tags",
                "console.incidents.planning.tags",
            ],
        },
    }
]
STATIC_URL = "/static/"
# These packages are not Django apps here, so their static files are listed by hand.
STATICFILES_DIRS = [
    ("fonts", environment.package_folder("font_source_sans_pro") / "files"),
    ("htmx", environment.package_folder("django_htmx") / "static" / "django_htmx"),
    ("leaflet", environment.package_folder("leaflet") / "static" / "leaflet"),
]
WHITENOISE_USE_FINDERS = True
TILE_URL, TILE_ORIGIN = environment.read_tile_server()
TILE_CREDIT = os.environ.get("MACS_TILE_CREDIT", "")

TIME_ZONE = "UTC"
DEFAULT_INCIDENT_TIME_ZONE = environment.read_time_zone()
USE_I18N = False

# Accounts

AUTH_USER_MODEL = "core.Account"
PERSON_MODEL = "agencies.Person"
EOC_MODEL = "mac.Eoc"
AUTHENTICATION_BACKENDS = ["core.accounts.authentication.PasswordBackend"]
SESSION_ENGINE = "core.accounts.sessions"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator", "OPTIONS": options}
    for name, options in [
        ("MinimumLength", {"min_length": 10}),
        ("UserAttributeSimilarity", {}),
        ("CommonPassword", {}),
    ]
]

LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
LOCKOUT_FAILURES = environment.read_number("MACS_LOCKOUT_FAILURES", 5)
LOCKOUT_MINUTES = environment.read_number("MACS_LOCKOUT_MINUTES", 5)
ACCOUNT_ADAPTER = "console.administration.signin.adapter.AccountAdapter"
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = True
SOCIALACCOUNT_ADAPTER = "console.administration.signin.single_sign_on.SignOnAdapter"
MFA_ADAPTER = "console.administration.signin.second_factor.SecondFactorAdapter"
MFA_TOTP_ISSUER = "MACS"
# Also accept the previous and the next code, in case a laptop's clock has drifted.
MFA_TOTP_TOLERANCE = 1
MFA_RECOVERY_CODES_SHOW_ONCE = True
ACCOUNT_RATE_LIMITS = {
    # A whole EOC may share one IP address, and sign in together at shift change.
    "login": "600/m/ip",
    "login_failed": f"60/m/ip,{LOCKOUT_FAILURES}/{LOCKOUT_MINUTES}m/key",
}
# Count failed sign-ins in the database, so that processes share the count and restarts keep it.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "console_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    "public": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "tiles": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": "tiles",
        "TIMEOUT": None,
        "OPTIONS": {"MAX_ENTRIES": 2000},
    },
}

# The public URL

PUBLIC_URL = os.environ.get("MACS_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.read_list("MACS_ALLOWED_HOSTS")]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = PUBLIC_URL.startswith("https://")
if SECURE_SSL_REDIRECT:
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    # Monitoring systems call each process directly.
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]
    SECURE_HSTS_SECONDS, SECURE_HSTS_INCLUDE_SUBDOMAINS = 365 * 86_400, True
    # HSTS preloading is a decision for the owner of the whole domain.
    SILENCED_SYSTEM_CHECKS = ["security.W021"]
# The proxies that are trusted to report the client's IP address and whether it used TLS.
TRUSTED_PROXIES = [*map(str, environment.read_networks("MACS_TRUSTED_PROXIES")), "127.0.0.1", "::1"]
# Browsers ignore this header on plain HTTP, as in a command post, and log an error about it.
SECURE_CROSS_ORIGIN_OPENER_POLICY = "same-origin" if SESSION_COOKIE_SECURE else None

# Database, live updates and deadlines

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES: dict[str, Any]
CHANNEL_LAYERS: dict[str, Any]
if CLUSTER:
    _database = dj_database_url.parse(DATABASE_URL, conn_health_checks=True)
    _database["OPTIONS"] = {
        "options": f"-c lock_timeout={LOCK_TIMEOUT_SECONDS}s",
        "pool": {"min_size": 1, "max_size": 2 * REQUEST_THREADS + 6, "timeout": 5},
        **_database.get("OPTIONS", {}),
    }
    DATABASES = {"default": _database}
    # Separates installations that share a Redis server or a data folder.
    STORE_NAME = f"postgresql-{_database['NAME']}"
    CHANNEL_LAYERS = {
        "default": {
            "BACKEND": "channels_redis.core.RedisChannelLayer",
            # The reader blocks for five seconds at a time, so its socket must wait longer.
            "CONFIG": {
                "hosts": [{"address": REDIS_URL, "socket_timeout": 15}],
                "prefix": f"macs:{STORE_NAME}",
            },
        }
    }
else:
    _store = DATA_FOLDER / "macs.sqlite3"
    _store.touch(mode=0o600)
    DATABASES = {
        "default": {
            "ENGINE": "core.sqlite",
            "NAME": _store,
            "CONN_MAX_AGE": None,
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
                "transaction_mode": "IMMEDIATE",
                "timeout": LOCK_TIMEOUT_SECONDS,
                "cached_statements": 1000,
            },
        }
    }
    STORE_NAME = "embedded"
    CHANNEL_LAYERS = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}

CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {"global_keyprefix": f"macs:{STORE_NAME}:"}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A lost or expired run is harmless, because the next run finds the same rows.
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    task: {"task": task, "schedule": seconds, "options": {"expires": seconds * 10}}
    for task, seconds in [
        ("core.tasks.sweep_deadlines", 1),
        ("core.tasks.sign_checkpoint", 60),
        ("agencies.tasks.load_uploaded_streets", 2),
        ("agencies.tasks.delete_unused_streets", 60),
        ("incidents.tasks.email_call_outs", 2),
        ("incidents.tasks.print_approved_plans", 10),
        ("mac.tasks.mail_releases", 2),
        ("mac.tasks.mail_eoc_reports", 5),
        ("mac.tasks.call_webhooks", 2),
        ("mac.tasks.poll_alert_feeds", 10),
    ]
}

# Email

_mail = environment.read_mail_server()
SENDS_EMAIL = _mail is not None
if _mail:
    EMAIL_HOST, EMAIL_PORT = _mail.hostname, _mail.port or environment.MAIL_PORTS[_mail.scheme]
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = (
        unquote(_mail.username or ""),
        unquote(_mail.password or ""),
    )
    EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+tls", _mail.scheme == "smtps"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("MACS_EMAIL_FROM") or "macs@localhost"

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "core.accounts.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["core.api.throttling.AccountThrottle"],
    "DEFAULT_PARSER_CLASSES": ["core.api.encoding.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["core.api.encoding.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "core.api.errors.reply_with_problem",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "MACS",
    "DESCRIPTION": "Multi-agency coordination for emergencies under the Incident Command System.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    # Choices stay inline: hoisting them needs a unique name for every `status` and `kind`.
    "POSTPROCESSING_HOOKS": ["config.stable_names.openapi.list_stable_names"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "validatorUrl": None},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "core.monitoring.logs.JSONLines"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "ERROR"},
        "macs.requests": {"level": "INFO" if os.environ.get("MACS_LOG_REQUESTS") else "WARNING"},
    },
}
