"""Dynamic programming on coded letters: the recurrences, the table, the band and the exact methods.

It may import `seeds` and the packages below it. Inside, each of these may import only those after it: `methods`,
`seeded`, `table`, `models`, `kernels`, `core`.
"""
