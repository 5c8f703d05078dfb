"""Readers and writers: text, Python objects, tables, certificates and exports."""
