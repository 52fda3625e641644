"""The words of an email. MACS's own words follow the language of the text that they are beside."""

from core.outbox.models import Delivery
from core.times import text_in
from core.wording import listed
from mac.information.alerts.cap import with_exercise_label
from mac.information.mailing.models import Mailing
from mac.information.releases.blanks.places import area_in
from mac.information.releases.models import Release
from mac.information.releases.public import public_alert
from mac.information.releases.published import as_published
from mac.information.releases.queries import releases_corrected_by

# Other languages get English. An AI model wrote the Spanish.
WORDS = {
    "en": {
        "exercise": "EXERCISE. This is not a real emergency.",
        "area": "Area: {area}. In effect until {until}.",
        "correction": "CORRECTION: {title}",
        "update": "UPDATE: {title}",
        "replaces": "This replaces our release of {times}.",
        "retraction": "RETRACTED: {title}",
        "withdrawn": "We have withdrawn our release of {times}. Do not rely on it.",
        "untitled": "a release",
    },
    "es": {
        "exercise": "SIMULACRO. Esto no es una emergencia real.",
        "area": "Zona: {area}. Vigente hasta el {until}.",
        "correction": "CORRECCIÓN: {title}",
        "update": "ACTUALIZACIÓN: {title}",
        "replaces": "Esto reemplaza nuestro comunicado del {times}.",
        "retraction": "RETIRADO: {title}",
        "withdrawn": "Hemos retirado nuestro comunicado del {times}. No se guíe por él.",
        "untitled": "un comunicado",
    },
}
# A subject, and the paragraphs of a body.
Email = tuple[str, list[str]]


def notice(release: Release) -> Email:
    alert, earlier = public_alert(release, ""), list(releases_corrected_by(release))
    paragraphs = []
    for text in release.texts:
        language, words = text.language, _words(text.language)
        if earlier:
            paragraphs.append(words["replaces"].format(times=_times(earlier, language)))
        paragraphs += [text.title, text.body]
        if alert:
            area = area_in(language, alert["area_description"])
            until = text_in(language, alert["expires_at"], release.incident.time_zone)
            paragraphs.append(words["area"].format(area=area, until=until))
        paragraphs.append(", ".join(filter(None, [release.issuer, _times([release], language)])))
    change = "update" if release.evacuation else "correction"
    subject = _words(release.language)[change] if earlier else "{title}"
    return _labeled(release, subject.format(title=release.title), paragraphs)


def retraction(release: Release, address: str) -> Email:
    """Quote a headline only if this address is known to have received it."""
    chain = [release, *releases_corrected_by(release)]
    proven = {each.id: each for each in as_published(chain)}
    mailings = Mailing.objects.filter(release__in=proven, is_retraction=False)
    delivered = Delivery.objects.filter(
        sender_id__in=mailings.values("id"),
        address__iexact=address,
        status=Delivery.Status.DELIVERED,
    )
    last = mailings.filter(id__in=delivered.values("sender_id")).order_by("created_at").last()
    paragraphs = [
        WORDS[each]["withdrawn"].format(times=_times(chain, each)) for each in _languages(release)
    ]
    words = _words(release.language)
    title = proven[last.release_id].title if last else words["untitled"]
    issuer = [release.issuer] if release.id in proven else []
    return _labeled(release, words["retraction"].format(title=title), paragraphs + issuer)


def _labeled(release: Release, subject: str, paragraphs: list[str]) -> Email:
    labels = [WORDS[each]["exercise"] for each in _languages(release) if release.is_exercise]
    return with_exercise_label(release.language, subject, release.is_exercise), labels + paragraphs


def _words(language: str) -> dict[str, str]:
    return WORDS.get(language, WORDS["en"])


def _languages(release: Release) -> list[str]:
    return list(dict.fromkeys(e.language if e.language in WORDS else "en" for e in release.texts))


def _times(releases: list[Release], language: str) -> str:
    times = [
        text_in(language, each.published_at, each.incident.time_zone)
        for each in releases
        if each.published_at
    ]
    return listed(times, 100) if language == "en" else ", ".join(times)
