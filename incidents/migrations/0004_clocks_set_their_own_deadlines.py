from django.db import migrations


def rename_release_deadlines(apps, schema_editor):  # type: ignore[no-untyped-def]
    pending = apps.get_model("core", "Deadline").objects.filter(status="pending")
    pending.filter(kind="demobilization_release").update(kind="demob_overdue")


class Migration(migrations.Migration):
    dependencies = [("core", "0001_initial"), ("incidents", "0003_by_the_book")]
    operations = [migrations.RunPython(rename_release_deadlines, migrations.RunPython.noop)]
