"""What st-planner.spec is made from. These modules run in `.venv`, under PyInstaller."""
