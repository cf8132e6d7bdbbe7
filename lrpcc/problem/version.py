"""The release number, which every front records."""

VERSION = "1.1.0"
