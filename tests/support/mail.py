"""A real mail server on loopback, and the worker's sending done in the test's own process."""

import ssl
from email import message_from_bytes, policy

import pytest

from tests.support.processes import free_port


@pytest.fixture
def send_mail(db, mailoutbox):
    """`send_mail()` sends what is due in the outbox, and returns all that Django's own test backend has got."""
    from timetable.accounts.delivery import send_due

    return lambda: send_due() or mailoutbox


class MailServer:
    """`replies` maps an address to the refusal that it gets. `most` is how many e-mails one connection may carry."""

    def __init__(self):
        self.port, self.controller = free_port(), None
        self.messages, self.connections, self.replies, self.most = [], set(), {}, None

    def start(self, **options):
        from aiosmtpd.controller import Controller

        self.controller = Controller(
            self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60, **options
        )
        self.controller.start()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if getattr(session, "carried", 0) == self.most:
            return "421 Too many messages"
        if address in self.replies:
            return self.replies[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        session.carried = getattr(session, "carried", 0) + 1
        self.connections.add(session)
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture
def mail_server():
    """Not yet started."""
    server = MailServer()
    yield server
    if server.controller:
        server.controller.stop()


@pytest.fixture
def certificate(tmp_path, monkeypatch):
    """A server's TLS context for 127.0.0.1, which this process trusts."""
    import trustme

    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    return context
