"""How fields and requirements are declared, and how cells are checked against them."""
