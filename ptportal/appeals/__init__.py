"""What a participant does about its scores: corrections, appeals and corrective actions."""
