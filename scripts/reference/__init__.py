"""The pages of docs/reference, each made from the code's own declarations."""
