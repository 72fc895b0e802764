"""The types that kernels, models and the table share. Nothing here knows a recurrence."""
