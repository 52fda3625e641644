import pytest
from django.test import Client

from core.accounts.models import Account


@pytest.fixture
def signed_in(db):
    def client_for(username):
        client = Client()
        client.force_login(Account.objects.get(username=username))
        return client

    return client_for
