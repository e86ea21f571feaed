"""Small tools that know nothing of logic, for every other folder to use."""
