"""Home and overviews, a laboratory's scores, and the charts of a whole round."""
