"""Estimators of location and scale: plain functions on sequences of numbers."""
