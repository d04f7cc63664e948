"""Starts a simulated station on a free loopback port, and talks to it as its page does."""
import http.client
import json
import re
import signal
import subprocess

from support.waiting import wait_for


class Station:
    def __init__(self, bench, *options, module="bthq21603", rig="ft2232h", pace=0, faulty=0):
        self.process = subprocess.Popen(
            [str(bench.program), "station", module, "--rig", rig, "--simulate", "--port", "0",
             "--pace", str(pace), "--faulty", str(faulty), *map(str, options)],
            cwd=bench.folder, env=bench.env, stdout=subprocess.PIPE, text=True)
        for line in self.process.stdout:
            if found := re.search(r"http://127\.0\.0\.1:(\d+)/", line):
                self.url, self.port = found[0], int(found[1])
                return
        raise AssertionError("the station did not start")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        self.process.stdout.close()
        assert self.process.wait(30) == 0

    def request(self, path, body=None, headers=None, method=None):
        """Returns the response, with its body as `text`."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        usual = {"Content-Type": "application/json"} if body is not None else {}
        try:
            connection.request(method or ("GET" if body is None else "POST"), path, body,
                               {**usual, **(headers or {})})
            response = connection.getresponse()
            response.text = response.read().decode()
            return response
        finally:
            connection.close()

    def state(self):
        return json.loads(self.request("/state").text)

    def send(self, line, bay=0, question=0):
        body = json.dumps({"line": line, "bay": bay, "question": question})
        return json.loads(self.request("/input", body).text)

    def settle(self, bay=0):
        """Waits until the bay has a verdict or a question, and returns it."""
        def settled():
            now = self.state()["bays"][bay]
            return now["phase"] != "testing" and now
        return wait_for(settled)

    def test(self, line, bay=0):
        reply = self.send(line, bay)
        assert not reply["refused"], reply["message"]
        return self.settle(bay)["result"]
