"""Releases of plants, from a PRTR register's export or the native table. `opening` lists the layouts."""
