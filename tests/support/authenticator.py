import time
from base64 import b32decode

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP


def code_for(key, steps_ahead=0):
    """As an app would, by another implementation than the server's."""
    return TOTP(b32decode(key), 6, SHA1(), 30).generate(time.time() + 30 * steps_ahead).decode()
