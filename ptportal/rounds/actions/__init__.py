"""Every write to a round: its life cycle, its definition and its participants."""
