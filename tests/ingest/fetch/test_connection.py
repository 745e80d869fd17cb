"""Proxies and certificates. Every address here is that of the test's own server."""

import datetime
import ipaddress
import ssl
import sys

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from bikemeet_ingest import InputError, OptionError
from bikemeet_ingest.fetch import fetch
from support.cli import run


@pytest.mark.parametrize("scheme", ["socks5", "socks5h", "socks4", "socks"])
def test_a_socks_proxy_is_explained_without_its_password(unreliable, monkeypatch, scheme):
    monkeypatch.setitem(sys.modules, "socksio", None)
    monkeypatch.setenv("ALL_PROXY", f"{scheme}://me:secret@127.0.0.1:{unreliable.server_port}")
    assert not unreliable.fetch().files[0].already_there, "NO_PROXY covers this server"
    monkeypatch.delenv("NO_PROXY")
    outcome = run("fetch", "jc", "2024-08", unreliable.folder, "--endpoint", unreliable.url)
    assert (outcome.status, "secret" in outcome.stderr) == (1, False)
    assert "is a SOCKS proxy" in outcome.stderr


def test_an_http_proxy_is_used_though_a_socks_one_is_set_too(unreliable, monkeypatch):
    handler, paths = unreliable.RequestHandlerClass, []
    answer = handler.do_GET
    monkeypatch.setattr(handler, "do_GET", lambda self: paths.append(self.path) or answer(self))
    monkeypatch.delenv("NO_PROXY")
    monkeypatch.setenv("ALL_PROXY", f"socks5://127.0.0.1:{unreliable.server_port}")
    monkeypatch.setenv("HTTP_PROXY", unreliable.url)
    unreliable.fetch()
    # Only a proxy is sent the whole address.
    assert [path.startswith(unreliable.url) for path in paths] == [True, True]


@pytest.mark.parametrize("endpoint", ["mirror", "http://", "http://127.0.0.1:port"])
def test_an_endpoint_that_is_no_address_is_refused(tmp_path, endpoint):
    with pytest.raises(OptionError, match="no web address"):
        fetch("jc", "2024-08", tmp_path, endpoint=endpoint)


@pytest.fixture
def office_certificate(unreliable, tmp_path, monkeypatch):
    """Put the server behind a certificate that nobody trusts yet."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    name, day = x509.Name.from_rfc4514_string("CN=office"), datetime.timedelta(days=1)
    hosts = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    certificate = builder.add_extension(hosts, critical=False).sign(key, hashes.SHA256())
    pem, path = serialization.Encoding.PEM, tmp_path / "office.pem"
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(certificate.public_bytes(pem) + secret)
    unreliable.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    unreliable.tls.load_cert_chain(path)
    unreliable.url = unreliable.url.replace("http", "https")
    for variable in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(variable, raising=False)
    return path


def test_an_unknown_authority_is_refused_until_named(unreliable, office_certificate, monkeypatch):
    with pytest.raises(InputError, match=r"certificate is not trusted.*\n.*SSL_CERT_FILE"):
        unreliable.fetch()
    monkeypatch.setenv("SSL_CERT_FILE", f"{office_certificate}.mistyped")
    with pytest.raises(InputError, match="mistyped: no certificates"):
        unreliable.fetch()
    monkeypatch.setenv("SSL_CERT_FILE", str(office_certificate))
    assert unreliable.fetch().files[0].path.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="stands in for OpenSSL's store of certificates")
def test_an_authority_that_the_system_trusts_is_trusted(
    unreliable, office_certificate, monkeypatch
):
    paths = ssl.get_default_verify_paths()._replace(cafile=str(office_certificate))
    monkeypatch.setattr(ssl, "get_default_verify_paths", lambda: paths)
    monkeypatch.setattr(
        ssl.SSLContext,
        "set_default_verify_paths",
        lambda context: context.load_verify_locations(office_certificate),
    )
    assert unreliable.fetch().files[0].path.exists()
