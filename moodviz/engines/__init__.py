"""Ways to obtain a null distribution, one a file. `choose` alone decides between them."""
