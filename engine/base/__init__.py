"""Errors, messages, progress, and what the machine allows.

It imports nothing else of the engine.
"""
