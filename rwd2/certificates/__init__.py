"""Writing certificates and checking them. The checker loads no solver."""
