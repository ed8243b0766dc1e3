"""The stages of the paper's proof. No conclusion rests on them."""
