"""Tables in any file: their cells, the role of each row and column, and their layouts."""
