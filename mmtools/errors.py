"""The errors that are a user's to fix. Each message is one line: where, the cause, what to do."""


class Error(ValueError):
    """Bad data, or a missing file."""


class UsageError(Error):
    """A usage error."""


def file_error(name: str, error: OSError) -> Error:
    """An error of the system, with advice."""
    advice = {
        FileNotFoundError: "check the path",
        IsADirectoryError: "name a file",
        PermissionError: "check its permissions",
    }.get(type(error), "check the disk and the path")
    return Error(f"{name}: {(error.strerror or str(error)).lower()}; {advice}")
