"""Rules and sentences as Answer Set Programs, and the border with clingo."""
