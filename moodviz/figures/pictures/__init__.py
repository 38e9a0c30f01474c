"""The pictures of data. Each form of data names a module here: `draw`, `SHOWS`, `most_points`."""
