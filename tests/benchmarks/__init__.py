"""`make bench`: our times beside the peers', measured in the same run."""
