"""A user may describe one frame in several ways. What is analysed is never stiffer or stronger than any of them."""
