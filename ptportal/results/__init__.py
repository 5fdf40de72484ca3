"""What participants submit, revision by revision."""
