from tests.studies.launching import launch  # noqa: F401
