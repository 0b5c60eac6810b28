"""What a reviewer does with a report."""
