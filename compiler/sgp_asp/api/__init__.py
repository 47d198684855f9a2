"""One module for each command, with the function that carries it out.

They return data and never print. What a long run has to say on the way goes to a `Listener`.
"""
