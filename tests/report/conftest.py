from tests.report.browsing import browser as browser
from tests.report.browsing import opened as opened
