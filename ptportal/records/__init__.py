"""Looking back across rounds: a laboratory's history and who may see it, trends, search and the audit trail."""
