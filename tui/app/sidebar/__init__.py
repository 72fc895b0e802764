"""The entry panel and the parameter form."""
