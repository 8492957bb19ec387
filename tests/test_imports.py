import grimp


def test_no_package_imports_what_imports_it():
    """lint-imports finds the circles among a package's children, but none through its __init__.py."""
    graph = grimp.build_graph("mmtm", "mmtm_tui", cache_dir=None)
    circles = {
        package: graph.find_upstream_modules(package) & graph.find_downstream_modules(package)
        for package in graph.modules
        if graph.find_children(package)
    }
    assert {package: modules for package, modules in circles.items() if modules} == {}
