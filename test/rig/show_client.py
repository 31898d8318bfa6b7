"""A page of the show with no browser: HTTP and a WebSocket on loopback, written from their RFCs."""

import base64
import hashlib
import http.client
import json
import socket
import struct
from urllib.parse import urlsplit

TEXT, WATER, MASK, NETWORK, LINKS, FORCES = range(1, 7)
KEY = base64.b64encode(b"sixteen letters!").decode()


def connect(address):
    """To the address's port on loopback, whichever of this machine's names it has."""
    return socket.create_connection(("127.0.0.1", urlsplit(address).port), timeout=60)


def fetch(address, file="", method="GET", **headers):
    """The response, with its `body`. `file` is sent as it is."""
    url = urlsplit(address)
    connection = http.client.HTTPConnection("127.0.0.1", url.port, timeout=60)
    try:
        connection.request(method, url.path + file, headers={"Host": url.netloc, **headers})
        response = connection.getresponse()
        response.body = response.read()
        return response
    finally:
        connection.close()


def text(**fields):
    return struct.pack("<I", TEXT) + json.dumps(fields).encode()


def frame(message, code=2):
    """With a mask of zeros."""
    size = bytes([128 + len(message)]) if len(message) < 126 else b"\xfe" + struct.pack(">H", len(message))
    return bytes([128 + code]) + size + bytes(4) + message


class Refused(Exception):
    """Its argument is the status."""


class Client:
    def __init__(self, address, **headers):
        url = urlsplit(address)
        self.socket = connect(address)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")
        headers = {"Host": url.netloc, "Origin": f"http://{url.netloc}", "Upgrade": "websocket", "Connection": "Upgrade",
                   "Sec-WebSocket-Version": 13, "Sec-WebSocket-Key": KEY, **headers}
        lines = [f"GET {url.path}socket HTTP/1.1", *(f"{key}: {value}" for key, value in headers.items() if value)]
        self.socket.sendall("\r\n".join([*lines, "", ""]).encode())
        status = int(self.stream.readline().split()[1])
        answer = http.client.parse_headers(self.stream)
        if status != 101:
            self.close()
            raise Refused(status)
        proof = hashlib.sha1(f"{KEY}258EAFA5-E914-47DA-95CA-C5AB0DC85B11".encode()).digest()
        assert answer["Sec-WebSocket-Accept"] == base64.b64encode(proof).decode()
        self.hello = self.text("hello")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.stream.close()
        self.socket.close()

    def _read(self, count):
        if len(data := self.stream.read(count)) < count:
            raise ConnectionResetError
        return data

    def receive(self):
        """The next message. It answers pings, and raises ConnectionError at the end."""
        message = b""
        while True:
            first, size = self._read(2)
            if size >= 126:
                size = int.from_bytes(self._read(2 if size == 126 else 8), "big")
            data = self._read(size)
            if first & 15 == 8:
                raise ConnectionResetError
            if first & 15 == 9:
                self.socket.sendall(frame(data, 10))
            elif first & 15 < 8:
                message += data
                if first & 128:
                    return message

    def next(self, kind):
        while (message := self.receive())[0] != kind:
            pass
        return message

    def text(self, kind):
        while (fields := json.loads(self.next(TEXT)[4:]))["type"] != kind:
            pass
        return fields

    def send(self, *messages):
        self.socket.sendall(b"".join(map(frame, messages)))

    def say(self, kind, **fields):
        self.send(text(type=kind, **fields))
