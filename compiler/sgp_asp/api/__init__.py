"""One function for each command. They return data and never print."""
