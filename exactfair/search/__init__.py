"""The searches. They find answers; `certificates` writes down why those are right."""
