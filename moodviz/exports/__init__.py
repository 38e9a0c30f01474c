"""Results as text that people take away. Names from a user's data stay text in every format."""
