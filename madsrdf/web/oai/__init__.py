"""OAI-PMH 2.0: the route and its `verbs`, the `arguments` that they take, and the `formats` of records."""
