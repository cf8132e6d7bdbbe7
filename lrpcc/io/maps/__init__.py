"""Real roads: OpenStreetMap extracts, and OSRM to route on them."""

OSM_CREDIT = "© OpenStreetMap contributors, ODbL: openstreetmap.org/copyright"
