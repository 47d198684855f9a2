"""Rules and sentences as ASP that a person can read. It shares only its meaning with `asp.matcher`."""
