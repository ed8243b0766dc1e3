"""The statements of the paper, made executable."""
