from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from console.forms.binding import BoundForm
from console.forms.catalog import FORMS
from console.frame.views import SignedInView
from core.access.policy import find


class Dialog(SignedInView):
    """The contents of the dialog, for one form."""

    def get(self, request: HttpRequest, name: str, id: UUID | None = None) -> HttpResponse:
        form = FORMS.get(name)
        if form is None or (form.about is None) != (id is None):
            raise Http404
        record = None
        if form.about and id:
            record = (
                form.finds(self.viewer, id) if form.finds else find(self.viewer, form.about, id)
            )
        form = form.for_record(record)
        given = {name: request.GET[name] for name in request.GET if name in form.takes.fields}
        bound = BoundForm(form, self.viewer, record, "dialog", given)
        context = {"bound": bound, "is_offered": form.is_offered(self.rights, record)}
        return render(request, "forms/dialog.html", context)
