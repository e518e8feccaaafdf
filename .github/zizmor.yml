rules:
  unpinned-uses:
    config:
      # GitHub's own actions may follow a release tag. Any other needs a commit hash.
      policies:
        actions/*: ref-pin
