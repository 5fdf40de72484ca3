"""What every page shares: the form page, error pages and the display of figures."""
