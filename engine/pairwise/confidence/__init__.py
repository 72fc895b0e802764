"""How sure an alignment is: the chance of each pair and each gap, when every alignment weighs exp(lambda * score)."""
