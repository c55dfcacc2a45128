"""Users' own sheets, and the template for one."""
