"""The dashboard's pages. Each reads top to bottom as ask, compute, show, and holds no mathematics."""
