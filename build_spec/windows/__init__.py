"""The Windows installer, and the checks of the Windows build."""
