"""The exceptions that the package raises, beside Python's built-in ones."""


class SettingsError(ValueError):
    """A rig file, setting or line name is wrong. The message gives the value and what is allowed."""


class MissingFileError(SettingsError, FileNotFoundError):
    """A rig file or trace file does not exist."""


class DeviceError(RuntimeError):
    """A device failed, hung, gave unusable data or is held by another process. The next call starts afresh."""


class DotnetError(RuntimeError):
    """No usable .NET runtime could be started. The message says what to install."""
