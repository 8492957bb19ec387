"""Word links and noun phrase pairs, as people see, correct and tune them."""
