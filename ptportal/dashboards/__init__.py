"""The pages that draw on several subjects: home, a round's overview and a laboratory's scores."""
