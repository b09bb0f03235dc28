"""Reading back what a figure shows."""
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass, field

import numpy as np

QUICK = ["--methods", "linear,second,mc3", "--reference", "mc4", "--per-bin", 3]


def svg_text(path):
    return " ".join("".join(ElementTree.parse(path).getroot().itertext()).split())


def pdf_text(path):
    return " ".join(subprocess.check_output(["pdftotext", path, "-"], text=True).split())


def words_of(app, *arguments):
    """All the text of a figure."""
    app.run("plot", *arguments, "-o", "words.svg")
    return svg_text(app.folder / "words.svg")


@dataclass
class Panel:
    x: tuple
    y: tuple
    points: dict = field(default_factory=dict)  # by the legend's names; "" gathers the unnamed
    style: dict = field(default_factory=dict)


def panels_of(app, *arguments):
    """The panels of a figure's gnuplot script."""
    app.run("plot", *arguments, "-o", "drawn.gp")
    script = (app.folder / "drawn.gp").read_text()
    series = {
        block: (name, np.array(rows.split(), float).reshape(-1, 2))
        for name, block, rows in re.findall(
            r"^(?:# ([^\n]*)\n)?(\$series\d+) << END\n(.*?)END$", script, re.M | re.S
        )
    }
    panels = []
    for text in script.split("\n# Panel ")[1:]:
        ranges = re.findall(r"set [xy]range \[(.*):(.*)\]", text)
        panel = Panel(*(tuple(map(float, ends)) for ends in ranges))
        for block, style in dict(re.findall(r"(\$series\d+) (with .*)", text)).items():
            name, points = series[block]
            if len(points):
                panel.points[name] = np.vstack([panel.points.get(name, points[:0]), points])
                panel.style[name] = style.rstrip(", \\")
        panels.append(panel)
    assert panels
    return panels
