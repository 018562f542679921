"""What a signed-in cataloguer can do."""
