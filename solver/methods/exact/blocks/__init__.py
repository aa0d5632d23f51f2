"""The blocks of the exact model. Each adds one group of rules, and only where the case has them."""
