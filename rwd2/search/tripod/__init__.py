"""The quickest method for rank-width two: the default's steps, on the prime tripods alone."""
