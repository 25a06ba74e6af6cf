"""The checks. Each is a function with `@check` in a module of this package, which names the tables that it reads."""
