"""Every write of results: submissions, what comes before them, and attachments."""
