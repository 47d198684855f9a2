"""Learning conversion rules from the same sentences in two schemes: `learner.learn` and `picking.pick`."""
