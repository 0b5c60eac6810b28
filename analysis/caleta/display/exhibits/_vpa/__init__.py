"""The tables and figures of the VPA chain."""
