"""Tables of factors, in their long form or as an auction pack prints them."""
