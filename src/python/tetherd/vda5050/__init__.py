"""A VDA 5050 master for one AGV on a cable."""
