"""moto's S3 server, and a server that misbehaves; both on loopback."""

import hashlib
import os
import random
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import boto3
import pytest
from moto.server import ThreadedMotoServer

from bikemeet_ingest.fetch import bucket, fetch
from support.trip_files import zipped


@pytest.fixture(autouse=True)
def _direct_and_impatient(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setattr(bucket, "FIRST_PAUSE_SECONDS", 0)


@pytest.fixture(scope="package")
def s3():
    server = ThreadedMotoServer("127.0.0.1", port=0, verbose=False)
    server.start()
    url = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    client = boto3.client(
        "s3", "us-east-1", endpoint_url=url, aws_access_key_id="test", aws_secret_access_key="test"
    )

    def put(name, keys):
        client.create_bucket(Bucket=name, ACL="public-read")
        for key in keys:
            body = zipped({key: "trips"}) if key.endswith(".zip") else key.encode()
            client.put_object(Bucket=name, Key=key, Body=body, ACL="public-read")

    yield SimpleNamespace(url=url, put=put, client=client)
    server.stop()


class Unreliable(BaseHTTPRequestHandler):
    """Serves one file, commits the next of ``server.faults`` each time, and ignores If-Match."""

    def do_GET(self):
        server = self.server
        if "list-type" in self.path:
            facts = f"<Size>{len(server.content)}</Size><ETag>{server.etag}</ETag>"
            entry = f"<Contents><Key>{server.key}</Key>{facts}</Contents>"
            listing = f"<ListBucketResult>{entry}</ListBucketResult>"
            return self.answer(200, server.listing or listing.encode())
        fault = server.faults.pop(0) if server.faults else None
        wanted = self.headers.get("Range") if fault != "ignore range" else None
        offset = int(wanted[len("bytes=") : -1]) if wanted else 0
        server.offsets.append(offset)
        if isinstance(fault, int):
            return self.answer(fault, b"")
        if fault == "silence":
            return time.sleep(1.5)
        if callable(fault):
            fault()
        flipped = bytearray(server.content)
        flipped[5000] ^= 1
        bodies = {"short": b"", "long": server.content * 2, "flip": flipped}
        body = bodies.get(fault, server.content)[offset:]
        return self.answer(206 if wanted else 200, body, 1000 if fault == "cut" else None)

    def do_HEAD(self):
        number = self.path.partition("partNumber=")[2]
        parts = self.server.parts
        size = parts[int(number) - 1] if number and parts else len(self.server.content)
        self.answer(200, bytes(size), limit=0)

    def answer(self, status, body, limit=None):
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        for name, value in {"ETag": self.server.etag, **self.server.extra_headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[:limit])

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Unreliable)
        self.folder, self.url = folder, f"http://127.0.0.1:{self.server_port}"
        self.listing, self.parts, self.faults, self.offsets = None, None, [], []
        self.extra_headers = {}
        self.publish()

    def publish(self, suffix="zip", etag="md5", seed=0):
        """Offer some 10 kB, whose size does not depend on the seed."""
        self.key = f"JC-202408-citibike-tripdata.{suffix}"
        self.file = self.folder / self.key
        noise = random.Random(seed).randbytes(10_200)
        self.content = zipped({"a.csv": noise}) if suffix == "zip" else noise
        parts = [self.content[:3000], self.content[3000:7000], self.content[7000:]]
        joined = b"".join(hashlib.md5(part).digest() for part in parts)
        self.parts = [len(part) for part in parts] if etag == "parts" else None
        self.etag = {
            "md5": f'"{hashlib.md5(self.content).hexdigest()}"',
            "opaque": f'W/"v{seed}"',
        }.get(etag, f'"{hashlib.md5(joined).hexdigest()}-3"')

    def fetch(self):
        return fetch("jc", "2024-08", self.folder, endpoint=self.url, timeout=1)

    def get_request(self):
        connection, address = super().get_request()
        tls = getattr(self, "tls", None)
        return tls.wrap_socket(connection, server_side=True) if tls else connection, address


@pytest.fixture
def unreliable(tmp_path):
    with Server(tmp_path / "trips") as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
