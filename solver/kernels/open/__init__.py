"""Searches for open shops, in which a job is a resource that its operations share, like a machine.

An operation has one option, and any list of the operations is a sequence. The *resources* are the
jobs and then the machines.
"""
