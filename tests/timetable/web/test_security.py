import json
import os
import subprocess
import sys

import pytest
from django.urls import reverse

from tests.support.markup import Page
from timetable.web.security import MAX_REQUEST_BYTES

BEHIND_A_PROXY = """
import json
from django.test import Client
client = Client(headers={"Host": "quadro.example.org"})
plain, secure = client.get("/sign-in/"), client.get("/sign-in/", headers={"X-Forwarded-Proto": "https"})
from timetable.models import User
User.objects.create_user("ana", password="secret")
entered = client.post("/sign-in/", {"username": "ana", "password": "secret"}, headers={"X-Forwarded-Proto": "https"})
cookies = {name: [bool(c["secure"]), bool(c["httponly"]), c["samesite"]] for name, c in entered.cookies.items()}
print(json.dumps([plain["Location"], secure["Strict-Transport-Security"], cookies]))
"""


def test_in_production_the_proxys_word_makes_cookies_secure(tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"} | {
        "DJANGO_SETTINGS_MODULE": "timetable.settings",
        "QUADRO_DATA_DIR": str(tmp_path),
        "QUADRO_PRODUCTION": "1",
        "QUADRO_SECRET_KEY": "k" * 60,
        "QUADRO_URL": "https://quadro.example.org",
    }
    setup = "import django; django.setup(); from django.core.management import call_command as c; c('migrate', '-v0')"
    output = subprocess.check_output([sys.executable, "-c", setup + BEHIND_A_PROXY], env=environment)
    redirect, hsts, cookies = json.loads(output)
    assert redirect == "https://quadro.example.org/sign-in/"
    assert hsts.startswith("max-age=31536000")
    assert cookies == {"csrftoken": [True, False, "Lax"], "sessionid": [True, True, "Lax"]}


def test_the_policy_allows_no_inline_script_and_no_other_site(db, client):
    response = client.get(reverse("sign_in"))
    sources = {source for part in response["Content-Security-Policy"].split(";") for source in part.split()[1:]}
    assert sources == {"'self'", "'none'", "data:"}
    assert response["Content-Security-Policy"].startswith("default-src 'self';")
    assert (response["X-Content-Type-Options"], response["Referrer-Policy"]) == ("nosniff", "same-origin")


@pytest.mark.parametrize("kind", ["multipart/form-data; boundary=x", "application/json"])
def test_an_upload_over_the_limit_is_refused_unread(cast, kind):
    # The test client raises if anything reads more than the three bytes that are really there.
    length = str(MAX_REQUEST_BYTES + 1)
    response = cast.client("admin").generic("POST", reverse("term_import"), b"--x", kind, CONTENT_LENGTH=length)
    assert response.status_code == 413
    assert "the most that can be sent at once is 32 MB" in Page(response).text


@pytest.mark.parametrize("url", ["/accounts/?q=%00", "/accounts/%00/"])
def test_a_nul_in_the_address_is_a_bad_request(cast, url):
    assert cast.client("admin").get(url).status_code == 400
