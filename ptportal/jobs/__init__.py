"""Work done outside a request. The Job row is the truth; a queue only says that there is one."""
