"""The steps that every scheme shares (screen, consensus, assign, σ), and the options that steer them."""
