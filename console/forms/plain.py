"""Ordinary HTML forms, for people who are not signed in yet."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms

from core.problems import NotFound, Problem
from core.wording import one_line

ONE_LINE_WIDGETS = (forms.TextInput, forms.TelInput)


class PlainForm(forms.Form):
    # The HTTP status of the response that shows the form.
    status = 200

    def clean(self) -> dict[str, Any]:
        for name, value in self.cleaned_data.items():
            if isinstance(value, str) and isinstance(self.fields[name].widget, ONE_LINE_WIDGETS):
                self.cleaned_data[name] = one_line(value)
        return self.cleaned_data

    @contextmanager
    def showing_refusals(self) -> Iterator[None]:
        """Show an action's error beside its field, and continue after the block."""
        try:
            yield
        except NotFound:
            raise
        except Problem as problem:
            self.status, words = problem.status, problem.detail
            if problem.next_step != Problem.next_step:
                words += f" {problem.next_step}"
            self.add_error(problem.field if problem.field in self.fields else None, words)


class NewSignIn(PlainForm):
    username = forms.CharField(
        max_length=150,
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
    password = forms.CharField(
        max_length=200,
        strip=False,
        help_text="At least 10 characters. A few words are easy to remember.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    password_again = forms.CharField(
        max_length=200, strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean(self) -> dict[str, Any]:
        again = self.cleaned_data.pop("password_again", None)
        if again and again != self.cleaned_data.get("password", again):
            self.add_error("password_again", "The passwords do not match.")
        return super().clean()
