"""Checking reads against a reference: is my clone right?"""
