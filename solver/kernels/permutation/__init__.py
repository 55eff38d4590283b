"""Searches for shops that one sequence of whole jobs decides: permutation shops, and one machine.

Here a `jobs` array is such a sequence. All but `enumerator.py` are fast paths of the timing rule.
"""
