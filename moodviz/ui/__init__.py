"""The dashboard's pages. Each reads as ask, compute, show, and holds no mathematics."""
