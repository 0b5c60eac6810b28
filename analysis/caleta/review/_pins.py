"""The installed versions of the libraries that a report needs."""

import re
from collections.abc import Iterable
from importlib import metadata


def pinned_versions(modules: Iterable[str]) -> list[str]:
    """``name==version`` for what Caleta requires, what provides these modules, and all that those require."""
    providers = metadata.packages_distributions()
    pending, versions = ["caleta", *(name for module in modules for name in providers.get(module, []))], {}
    while pending:
        name = re.sub(r"[-_.]+", "-", pending.pop()).lower()
        if name not in versions:
            try:
                versions[name] = metadata.version(name)
            except metadata.PackageNotFoundError:
                continue  # Required only on another platform, where pip will choose its version.
            pending += [re.split(r"[^\w.-]", requirement)[0] for requirement in requirements(name)]
    return [f"{name}=={version}" for name, version in sorted(versions.items()) if name != "caleta"]


def requirements(name: str) -> list[str]:
    """Of an installed distribution, less those of its extras."""
    return [line for line in metadata.requires(name) or [] if not re.search(r"\bextra\s*==", line)]
