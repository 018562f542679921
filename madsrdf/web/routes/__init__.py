"""The public routes, with one blueprint for each protocol or group of pages."""
