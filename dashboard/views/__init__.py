"""The pages. Each page module has a `show()` that `dashboard.app` lists."""
