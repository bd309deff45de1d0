"""A slow link to a port on loopback."""

import socket
import socketserver
import threading
import time
from contextlib import contextmanager, suppress

_PIECE = 4096


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        with socket.create_connection(("127.0.0.1", self.server.target)) as target:
            threading.Thread(target=self._pass_on, args=[self.request, target], daemon=True).start()
            self._pass_on(target, self.request)

    def _pass_on(self, source, sink):
        with suppress(OSError):
            while piece := source.recv(_PIECE):
                with self.server.wire:  # all connections share it
                    self.server.carried += len(piece)
                    time.sleep(len(piece) / self.server.rate)
                sink.sendall(piece)
            sink.shutdown(socket.SHUT_WR)


@contextmanager
def slow_link(address, bytes_a_second):
    """Give a server whose `address` leads to this one, and which counts the bytes that it has `carried`."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Relay) as link:
        link.daemon_threads = True
        link.target, link.rate = int(address.rpartition(":")[2]), bytes_a_second
        link.wire, link.carried = threading.Lock(), 0
        link.address = f"tcp://127.0.0.1:{link.server_address[1]}"
        threading.Thread(target=link.serve_forever, daemon=True).start()
        try:
            yield link
        finally:
            link.shutdown()
