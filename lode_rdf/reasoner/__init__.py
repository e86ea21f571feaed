"""Complete OWL 2 reasoning on HermiT and Pellet, with a reason for every answer."""
