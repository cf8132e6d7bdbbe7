from tests.report.browsing import browser  # noqa: F401
from tests.studies.launching import launch  # noqa: F401
