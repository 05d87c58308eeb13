"""From a size for each storey to devices on their tubes, and what they are ordered for. A module a family."""
