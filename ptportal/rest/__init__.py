"""What every REST route shares: errors, paging and formats."""
