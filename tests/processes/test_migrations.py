"""The other tests make their tables from the models, so the migrations are replayed here.

tests/processes/test_operation.py does the same for SQLite.
"""

import psycopg

from tests.processes.installation import Installation
from tests.processes.test_operation import manage
from tests.services import REDIS_URL

# Django's generated names depend on the order in which things were made, so names are left out.
# So is one id in a table of Django's own, which its migrations and its models size differently.
SCHEMA = [
    """SELECT table_name, column_name, udt_name, character_maximum_length, numeric_precision,
        numeric_scale, is_nullable, column_default, is_identity
    FROM information_schema.columns WHERE table_schema = 'public'
        AND (table_name, column_name) <> ('auth_group_permissions', 'id')""",
    """SELECT regexp_replace(indexdef, 'INDEX \\S+', 'INDEX')
    FROM pg_indexes WHERE schemaname = 'public'""",
    """SELECT conrelid::regclass::text, pg_get_constraintdef(oid)
    FROM pg_constraint WHERE connamespace = 'public'::regnamespace""",
    "SELECT app, name FROM django_migrations",
]


def test_on_postgresql_the_migrations_make_the_tables_of_a_new_store(database_url, tmp_path):
    cluster = Installation(tmp_path, database_url, REDIS_URL)

    def schema_after(command):
        assert command.returncode == 0, command.stderr
        with psycopg.connect(database_url) as store:
            return [sorted(map(repr, store.execute(query))) for query in SCHEMA]

    laid_out = schema_after(cluster.run("verify"))
    cluster.sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    assert all(laid_out)
    assert schema_after(manage(cluster, "migrate")) == laid_out
