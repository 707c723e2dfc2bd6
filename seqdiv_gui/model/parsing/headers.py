"""Splits a column's header into words, and strips platforms' prefixes from it."""

import re

# What platforms and nested JSON put before a requester's own header.
_PREFIX = re.compile(
    r"^(?:input[.:]|meta_|master_metadata_|(?:data|meta|metadata|track|fields)\.)", re.IGNORECASE
)


def without_prefix(header: str) -> str:
    """Return a header without a platform's prefix, such as `Input.` or `META_`."""
    return _PREFIX.sub("", header)


def header_words(header: str) -> list[str]:
    """Split a header into lower-case words, at punctuation and within camelCase."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower())
