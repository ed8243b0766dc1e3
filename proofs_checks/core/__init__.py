"""All that one must read to believe a conclusion. It imports nothing from the other folders."""
