import pytest
from django.core.management import call_command


@pytest.mark.slow
def test_the_schema_is_valid_and_has_no_warning(tmp_path):
    schema = tmp_path / "schema.yaml"
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", schema)
    assert "/api/v1/releases/{id}/approve/" in schema.read_text()
