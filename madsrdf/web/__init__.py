"""The Flask app. `app` puts it together, `services` gives each route the site, and `server` runs it."""
