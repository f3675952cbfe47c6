"""How rules and facts differ between books."""
