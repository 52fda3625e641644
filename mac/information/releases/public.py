"""A release's public data, used by the public site's JSON and by webhooks."""

from datetime import datetime
from typing import Any

from mac.information.alerts.cap import with_exercise_label
from mac.information.alerts.models import AlertMessage, MessageType
from mac.information.releases.models import Release, Text


def public_texts(release: Release) -> list[Text]:
    """Return the public texts. The list is empty once the release is corrected or retracted."""
    return [
        Text(
            each.language,
            with_exercise_label(each.language, each.title, release.is_exercise),
            each.body,
        )
        for each in (release.texts if release.status == Release.Status.PUBLISHED else ())
    ]


def correction_of(release: Release) -> Release | None:
    published = (each for each in release.corrections.all() if each.published_at)
    return next(published, None) or release.replaced_by


def alert_of(release: Release) -> AlertMessage | None:
    sent = release.alert_messages.all()
    return next((each for each in sent if each.message_type != MessageType.CANCEL), None)


def changed_at(release: Release) -> datetime:
    moment = release.retracted_at or (correction_of(release) or release).published_at
    assert moment
    return moment


def public_alert(release: Release, origin: str) -> dict[str, Any] | None:
    terms, message = release.alert, alert_of(release)
    if not (release.status == Release.Status.PUBLISHED and terms and message):
        return None
    return {
        "area_description": terms["area_description"],
        "geometry": terms["geometry"],
        "counties": [each["name"] for each in terms["counties"]],
        "expires_at": message.expires_at,
        "cap": origin + message.public_path,
    }


def public_attachments(release: Release, origin: str) -> list[dict[str, Any]]:
    return [
        {name: each[name] for name in ("title", "media_type", "size")}
        | {"url": f"{origin}{release.public_path}attachments/{each['id']}/"}
        for each in (release.attachments if release.status == Release.Status.PUBLISHED else ())
    ]


def public_data(release: Release, origin: str) -> dict[str, Any]:
    names = ("id", "status", "kind", "issuer", "published_at", "is_exercise")
    correction = correction_of(release)
    return {name: getattr(release, name) for name in names} | {
        "changed_at": changed_at(release),
        "url": origin + release.public_path,
        "texts": [
            {"language": each.language, "title": each.title, "body": each.body}
            for each in public_texts(release)
        ],
        "attachments": public_attachments(release, origin),
        "corrects": release.corrects_id,
        "is_lifting": release.lifts,
        "corrected_by": correction and correction.id,
        "alert": public_alert(release, origin),
    }
