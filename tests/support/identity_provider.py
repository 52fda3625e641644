"""A small OpenID Connect provider on loopback. Whoever `subject` names is signed in to it."""

import json
import time
from base64 import urlsafe_b64encode
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlsplit
from uuid import uuid4

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT = {"client_id": "macs", "client_secret": "shared with the provider"}


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.issuer = f"http://127.0.0.1:{self.server_port}"
        self.subject, self.claims, self.asked = "someone", {}, {}
        self.key = rsa.generate_private_key(65537, 2048)

    def __enter__(self):
        Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server, urlsplit(self.path)
        if address.path == "/authorization":
            asked = provider.asked[code := uuid4().hex] = dict(parse_qsl(address.query))
            back = urlencode({"code": code, "state": asked["state"]})
            self.answer(302, {}, Location=f"{asked['redirect_uri']}?{back}")
        elif address.path == "/userinfo":
            self.answer(200, {"sub": provider.subject, **provider.claims})
        else:
            names = ["authorization", "token", "userinfo"]
            places = {f"{name}_endpoint": f"{provider.issuer}/{name}" for name in names}
            self.answer(200, {"issuer": provider.issuer, "jwks_uri": provider.issuer, **places})

    def do_POST(self):
        provider = self.server
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = urlsafe_b64encode(sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        challenge = provider.asked.pop(form["code"], {}).get("code_challenge")
        if challenge != proof.decode() or not CLIENT.items() <= form.items():
            return self.answer(400, {"error": "invalid_grant"})
        claims = {"iss": provider.issuer, "aud": "macs", "exp": time.time() + 60}
        token = jwt.encode(
            {**claims, "sub": provider.subject, **provider.claims}, provider.key, "RS256"
        )
        return self.answer(200, {"access_token": uuid4().hex, "id_token": token})

    def answer(self, status, body, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass
