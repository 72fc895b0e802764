"""One reader for each input format. Each yields entries and leaves their letters unchecked."""
