"""From a Project to demands and judged requirements. Nothing here knows of cells, sheets or wording."""
