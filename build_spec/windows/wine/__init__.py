"""Running the tasks with a Windows Python under Wine, on Linux."""
