"""One plan as a workbook, CSV or GeoJSON, and the way back from an edited export."""
