"""The alignment models. Each is one file that meets the contract in `contract.py`."""
