"""Reports, certificates and archives: made by workers, stored, and never changed."""
