"""The processes: web server, worker and scheduler."""
