"""Tests for outliers and for normality: plain functions on sequences of numbers."""
