"""Reading back what a figure shows."""

import json
import re
import xml.etree.ElementTree as xml


def texts(path):
    nodes = xml.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(node.itertext()).strip() for node in nodes]


def page(dgwave, line):
    """The data of the command's page: its sliders, and a figure for each of their settings."""
    dgwave.run(f"{line} --plot f.html")
    text = (dgwave.folder / "f.html").read_text()
    return json.loads(re.search(r'application/json">(.*?)</script>', text, re.DOTALL)[1])


def figure(dgwave, line):
    (frame,) = page(dgwave, line)["frames"]
    return frame["figure"]


def marked(panel, mark):
    return [series for series in panel["series"] if series["mark"] == mark]
