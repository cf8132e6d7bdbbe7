"""A made-up map. Positions are km east and north of a point on the equator."""

from xml.sax.saxutils import quoteattr

from lrpcc.problem.instance import Instance

KM_A_DEGREE = {"lon": 111.3195, "lat": 110.5743}  # on the WGS 84 ellipsoid


def at(east, north):
    return {
        "lon": round(20 + east / KM_A_DEGREE["lon"], 6),
        "lat": round(north / KM_A_DEGREE["lat"], 6),
    }


def point(east, north):
    return at(east, north)["lon"], at(east, north)["lat"]


def _tags(tags):
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(tags[key])}/>" for key in tags)


class Sketch:
    def __init__(self):
        self.ids, self.node_tags, self.ways, self.relations = {}, {}, [], []

    def road(self, *spots, tags=()):
        nodes = "".join(
            f'<nd ref="{self.ids.setdefault(spot, len(self.ids) + 1)}"/>' for spot in spots
        )
        tags = {"highway": "residential", **dict(tags)}
        self.ways.append(f'<way id="{len(self.ways) + 1}">{nodes}{_tags(tags)}</way>')
        return len(self.ways)

    def turn_ban(self, source, via, target, tags):
        members = (("way", source, "from"), ("node", self.ids[via], "via"), ("way", target, "to"))
        body = "".join('<member type="{}" ref="{}" role="{}"/>'.format(*part) for part in members)
        body += _tags({"type": "restriction", **tags})
        self.relations.append(f'<relation id="{len(self.relations) + 1}">{body}</relation>')

    def elements(self):
        nodes = [
            '<node id="{}" lon="{}" lat="{}">{}</node>'.format(
                number, *point(*spot), _tags(self.node_tags.get(spot, {}))
            )
            for spot, number in self.ids.items()
        ]
        return [*nodes, *self.ways, *self.relations]

    def save(self, path, arrange=list):
        lines = ['<osm version="0.6">', *arrange(self.elements()), "</osm>"]
        path.write_text("\n".join(lines), "utf-8")
        return path


def town():
    """Three bridges over a river, a one-way loop, a lane with no way back, and an island.

     2  +-----------+
        |           |
     1  +---7.5 t---+--<--+
        |           |     |                +--+  island
     0  D---3.2 m---A-->--B
                    |
    -1              v
        0           2     3                6  7
    """
    sketch = Sketch()
    sketch.road((-0.2, 0), (0, 0), (0, 1), (0, 2), (2, 2), (2, 1), (2, 0))
    sketch.road((0, 0), (1, 0), (2, 0), tags={"maxheight": "3.2"})
    sketch.road((0, 1), (1, 1), (2, 1), tags={"maxweight": "7.5", "bridge": "yes"})
    sketch.road((2, 0), (3, 0), (3, 1), (2, 1), tags={"oneway": "yes"})
    sketch.road((2, 0), (2, -1), tags={"oneway": "yes"})
    sketch.road((6, 0.5), (7, 0.5))
    return sketch


def shops(clients=None, depots=None, **changes):
    """An instance on the town. Its heaviest vehicle weighs 18 t."""
    clients = clients or {"A": (2, 0.1), "B": (2.9, 0)}
    cargo = {"delivery_kg": 300, "cargo": "chilled"}
    fields = {
        "name": "town",
        "depots": [{"id": id, **at(*spot)} for id, spot in (depots or {"D": (-0.1, 0)}).items()],
        "clients": [{"id": id, **at(*spot), **cargo} for id, spot in clients.items()],
    }
    return Instance.from_dict(fields | changes)
