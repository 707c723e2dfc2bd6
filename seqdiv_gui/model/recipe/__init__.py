"""What the user asks for: the public `Recipe`, and its parts parsed against a library."""
