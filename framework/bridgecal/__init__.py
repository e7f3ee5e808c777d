"""Reliability-based calibration of highway-bridge design codes."""

from bridgecal.errors import BridgecalError, ConvergenceError, InputError, PluginError
from bridgecal.hookspecs import hookimpl

__version__ = "0.1.0"

__all__ = ["BridgecalError", "ConvergenceError", "InputError", "PluginError", "hookimpl"]
