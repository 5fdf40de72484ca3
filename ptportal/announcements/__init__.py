"""How laboratories come into a round: public pages, applications and invitations."""
